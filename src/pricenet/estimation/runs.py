"""One run of the sampler, with a state on disk that survives being killed."""

import hashlib
import json
import logging
import sys
import time
from pathlib import Path

import numpy as np
import xarray as xr
from tqdm import tqdm

from pricenet import store
from pricenet.atomic import remove_drafts
from pricenet.codehash import code_hash
from pricenet.config.estimation import Sampler
from pricenet.errors import DamagedFileError
from pricenet.estimation.modes import stored_modes
from pricenet.estimation.problem import Problem
from pricenet.inference.chain import Chain
from pricenet.inference.diagnostics import effective_sizes
from pricenet.labels import mark

logger = logging.getLogger(__name__)


class Run:
    """Run `number` of an estimation, continued from its state in `folder` if there is one."""

    def __init__(
        self, problem: Problem, modes: xr.Dataset, sampler: Sampler, number: int, folder: Path
    ) -> None:
        self.problem, self.sampler, self.number = problem, sampler, number
        self.state = folder / f"{number}.state.nc"
        seed = (sampler.seed, number)
        self.chain = Chain(problem.target, stored_modes(modes), sampler.warmup, seed)
        self._key = _key(problem, modes, (sampler.warmup, *seed))
        remove_drafts(self.state)
        self.resume()

    def resume(self) -> None:
        """Move on to the state on disk, or set it aside if it cannot be continued."""
        if not self.state.exists():
            return
        try:
            stored = store.load(self.state)
        except DamagedFileError as error:
            self._set_aside("damaged", f"{error} The run starts again, and gives the same draws.")
            return
        if self.catch_up(stored):
            logger.info("run %d resumes after %d steps", self.number, len(self.chain))
        else:
            why = "belongs to other data, priors, code or seed, and is not continued."
            self._set_aside("outdated", f"{self.state}: {why}")

    def catch_up(self, stored: xr.Dataset) -> bool:
        """Move on to a stored state if that is further on. False if it is not this run's."""
        ours = stored.attrs.get("key") == self._key
        if ours and stored.sizes["step"] > len(self.chain):
            self.chain.restore(stored)
        return ours

    def lacks(self, draws: int) -> bool:
        return len(self.chain) < self.sampler.warmup + draws

    def extend(self, draws: int) -> None:
        """Step until there are `draws` draws, saving the state on the way and at the end."""
        total = self.sampler.warmup + draws
        if len(self.chain) >= total:
            return
        steps = self.chain.advance(draws)
        # A log file gets a line now and then; a terminal gets a moving bar.
        bar = {"desc": f"run {self.number}", "total": total, "initial": len(self.chain)}
        saved = time.monotonic()
        for _ in tqdm(steps, unit="step", mininterval=0.5 if sys.stderr.isatty() else 30, **bar):
            if time.monotonic() - saved >= self.sampler.checkpoint_seconds:
                self._save()
                saved = time.monotonic()
        self._save()

    def sample_own_share(self) -> xr.Dataset:
        """Draw until this run has its share of the ESS goal, or has spent its budget.

        Returns the state. Its attribute `draws` says how many it took, as it may hold more.
        """
        draws = self.sampler.draws
        while True:
            self.extend(draws)
            ess = np.min(effective_sizes(self.chain.draws(draws)[0][None]))
            if ess * self.sampler.runs >= self.sampler.ess or draws >= self.sampler.max_draws:
                return self._to_dataset().assign_attrs(draws=draws)
            draws = more_draws(draws, self.sampler)

    def _to_dataset(self) -> xr.Dataset:
        return mark(self.chain.to_dataset().assign_attrs(key=self._key), self.problem)

    def _save(self) -> None:
        store.save(self._to_dataset(), self.state, config=self.sampler.model_dump())

    def _set_aside(self, label: str, why: str) -> None:
        kept = self.state.replace(self.state.with_suffix(f".{label}.nc"))
        logger.warning("%s It is kept as %s.", why, kept)


def more_draws(draws: int, sampler: Sampler) -> int:
    """The next length at which convergence is checked."""
    return min(draws + draws // 3, sampler.max_draws)


def _key(problem: Problem, modes: xr.Dataset, settings: tuple[int, ...]) -> str:
    """A digest of everything that decides a chain's path."""
    model, likelihood = problem.model, problem.likelihood
    economy = model.economy
    calibration = {name: value for name, value in vars(model).items() if name != "economy"}
    priors = [vars(prior) for prior in problem.target.priors]
    described = [calibration, priors, settings, code_hash(Path(__file__))]
    digest = hashlib.sha256(json.dumps(described).encode())
    for array in (
        *(economy.input_share, economy.consumption_share, economy.frequency),
        *(likelihood.data, likelihood.error_sd),
        *(modes["centre"].values, modes["root"].values),
    ):
        digest.update(array.tobytes())
    return digest.hexdigest()
