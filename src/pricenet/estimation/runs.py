"""One run of the sampler, with a state on disk that survives being killed."""

import json
import logging
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import xarray as xr

from pricenet import store
from pricenet.atomic import remove_drafts
from pricenet.config.estimation import Sampler
from pricenet.errors import DamagedFileError, InputError
from pricenet.estimation.modes import stored_modes
from pricenet.estimation.problem import Problem
from pricenet.inference.chain import Chain
from pricenet.inference.diagnostics import effective_sizes
from pricenet.labels import mark
from pricenet.progress import Progress

logger = logging.getLogger(__name__)

_NOTABLE_MASS = 0.05
_OUT_OF_REACH = 1.5  # standard deviations an axis; a typical draw is at 1


class Run:
    """Run `number` of an estimation, continued from its state in `folder` if there is one."""

    def __init__(
        self, problem: Problem, modes: xr.Dataset, sampler: Sampler, number: int, folder: Path
    ) -> None:
        self.problem, self.sampler, self.number = problem, sampler, number
        self.state = folder / f"{number}.state.nc"
        seed = (sampler.seed, number)
        self.chain = Chain(problem.target, stored_modes(modes), sampler.warmup, seed)
        remove_drafts(self.state)
        self.resume()
        if len(self.chain):
            logger.info("run %d resumes after %d steps", number, len(self.chain))
            self._warn_of_new_modes(modes)

    def resume(self) -> None:
        """Move on to the state on disk, or set it aside if it cannot be continued."""
        if not self.state.exists():
            return
        try:
            if self.catch_up(store.load(self.state)):
                return
        except DamagedFileError as error:
            self._set_aside("damaged", f"{error} The run starts again, and gives the same draws.")
            return
        returns = False  # to the state set aside before, when a change is undone
        with suppress(InputError):
            returns = self.catch_up(store.load(self.state.with_suffix(".outdated.nc")))
        why = "has another posterior density, warm-up or seed, and is not continued."
        self._set_aside("outdated", f"{self.state}: {why}")
        if returns:
            self._save()

    def catch_up(self, stored: xr.Dataset) -> bool:
        """Move on to a stored state if that is further on. False if it is not this run's."""
        settings = json.loads(stored.attrs.get("config", "{}"))
        seed = stored.attrs.get("seed", settings.get("sampler", settings).get("seed"))
        ours = (
            str(seed) == str(self.sampler.seed)
            and stored.attrs.get("run", self.number) == self.number
            and self.chain.can_continue(stored)
        )
        if ours and stored.sizes["step"] > len(self.chain):
            self.chain.restore(stored)
        return ours

    def lacks(self, draws: int) -> bool:
        return len(self.chain) < self.sampler.warmup + draws

    def extend(self, draws: int) -> None:
        """Step until there are `draws` draws, saving the state on the way and at the end."""
        if not self.lacks(draws):
            return
        total, saved = self.sampler.warmup + draws, time.monotonic()
        logger.info("run %d goes from step %d to %d", self.number, len(self.chain), total)
        progress = Progress(f"steps of run {self.number}", total, len(self.chain))
        for _ in self.chain.advance(draws):
            progress(len(self.chain), "warming up" if self.lacks(0) else "")
            if time.monotonic() - saved >= self.sampler.checkpoint_seconds:
                self._save()
                saved = time.monotonic()
        self._save()

    def sample_own_share(self) -> xr.Dataset:
        """Draw until this run has half its share of the ESS goal, or has spent its budget.

        One chain's least ESS is noisy and too low, so the rest is left to the pooled runs.
        Returns the state. Its attribute `draws` says how many it took, as it may hold more.
        """
        draws = self.sampler.draws
        while True:
            self.extend(draws)
            ess = np.min(effective_sizes(self.chain.draws(draws)[0][None]))
            logger.info("run %d has %d draws, with a least ESS of %.0f", self.number, draws, ess)
            if 2 * ess * self.sampler.runs >= self.sampler.ess or draws >= self.sampler.max_draws:
                return self._to_dataset().assign_attrs(draws=draws)
            draws = more_draws(draws, self.sampler)

    def _to_dataset(self) -> xr.Dataset:
        state = self.chain.to_dataset().assign_attrs(seed=str(self.sampler.seed), run=self.number)
        return mark(state, self.problem)

    def _warn_of_new_modes(self, modes: xr.Dataset) -> None:
        notable = modes["centre"].values[modes["mass_share"].values > _NOTABLE_MASS]
        if any(
            self.chain.distance_to(x) > _OUT_OF_REACH for x in self.problem.target.natural(notable)
        ):
            logger.warning(
                "The search has found a mode that run %d did not begin with, and may never reach. "
                "Delete %s to sample afresh.",
                self.number,
                self.state.parent,
            )

    def _save(self) -> None:
        store.save(self._to_dataset(), self.state, config=self.sampler.model_dump())

    def _set_aside(self, label: str, why: str) -> None:
        kept = self.state.replace(self.state.with_suffix(f".{label}.nc"))
        logger.warning("%s It is kept as %s.", why, kept)


def more_draws(draws: int, sampler: Sampler, growth: float = 4 / 3) -> int:
    """The next length at which convergence is checked."""
    return min(int(draws * growth), sampler.max_draws)
