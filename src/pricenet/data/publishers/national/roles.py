"""The rows and columns of a flow table that are accounts, under their codes and usual names.

Patterns match a whole label, without case, spaces or punctuation. The first that matches holds.
"""

import re

_TOTALS = {
    "total": r"total|sum|totals|totalproducts|totalindustries|allproducts|t005"
    r"|(total)?intermediate(use|uses|inputs|demand|consumption)?(atbasicprices)?",
    "output": r"p1|go|(total|gross)?(output|production)(at)?(basicprices)?",
}

ROWS = {
    "purchases": r"p2adj|p2|ttlintfnl|totalintermediate.*(finaluse|purchaser).*",
    **_TOTALS,
    "compensation": r"d1|labr|coe|(employee|labou?r)?compensation(ofemployees)?|labou?r(costs?)?",
    "wages": r"d11|wages(andsalaries)?(gross)?",
    "value added": r"b1g|valu|g?va|(total|gross)*valueadded(gross)?(at)?(basicprices)?",
    "surplus": r"b2a3g|b2gb3g|gops|grossoperatingsurplus(andmixedincome)?|profits?"
    r"|operatingsurplus(andmixedincome)?(gross)?",
    "other taxes": r"d29x39|d29m39|otxs|(other)?(net)?taxes.*onproduction",
    "product taxes": r"d21x31|d21m31|txsintfnl|txsimpfnl|txsp|(net)?taxes(.*products.*)?",
    "imported": r"imp|(useof)?imported(products|inputs|goodsandservices)(cif)?",
    "imports": r"p7|imports(ofgoodsandservices|cif)?",
    "adjustment": r"impother|opres|opnres|adjp7|adjp6|ciffob.*|.*purchases.*resid.*",
    "other": r"b[123][a-z0-9]*|d1[12]\d*|p7[a-z0-9]+|p51c|k1|tsbp|tspp|cfc|nops|(sub)?total.*"
    r"|importsof.*|operatingsurplus.*|mixedincome.*|consumptionoffixedcapital|.*valueadded.*",
}

COLUMNS = {
    "households": r"p3s14|hfce|consh|households?('?s)?|(private|personal)?consumption"
    r"|(final)?consumption(expenditure)?(by|of)households"
    r"|households?(final)?(consumption|spending|demand)(expenditures?)?",
    "all uses": r"tu|totaluses?(atbasicprices)?|totaldemand",
    "final uses": r"tfu|(total)?final(uses?|demand)(atbasicprices)?",
    **_TOTALS,
    "exports": r"p6|expo?|exports(ofgoodsandservices|fob)?",
    "imports": r"impo|p7|(less)?imports(ofgoodsandservices|cif)?",
    "government": r"p3s13|ggfc|consg|government(consumption|spending)",
    "other": r"(sub)?total.*|p[356]([a-z][a-z0-9]*|[123]g?)?",
}

PARTS_OF = {"p3": r"p3s\d+", "p5": r"p5[123m].*", "p5m": r"p5[23]", "p6": r"p6.+"}
"""Eurostat's final uses that hold others."""


def squeeze(label: str) -> str:
    return re.sub(r"[\W_]+", "", label.casefold())


def role_of(roles: dict[str, str], *labels: str) -> str | None:
    """The account that a row or column is, by the first of its `labels` that names one."""
    for label in filter(None, map(squeeze, labels)):
        for role, pattern in roles.items():
            if re.fullmatch(pattern, label):
                return role
    return None
