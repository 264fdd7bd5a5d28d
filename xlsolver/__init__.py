"""Exact order cycles under the inventory model of San-José et al. (2021)."""

from xlsolver.analysis import (
    CostSplit,
    StockCurve,
    Swing,
    abc_classes,
    cost_split,
    policies_by_cycle,
    sensitivity,
    stock_curve,
    textbook_eoq,
    tornado,
)
from xlsolver.calendar import Orders, schedule
from xlsolver.fitting import Fit, fit
from xlsolver.forecasting import Forecast, forecast
from xlsolver.min_and_max import Levels, min_max
from xlsolver.ordering.open_orders import OpenOrders
from xlsolver.replaying import Replay, replay
from xlsolver.results import Policy
from xlsolver.solver import evaluate, solve
from xlsolver.today import Today, order_today
from xlsolver.version import __version__

__all__ = [
    "CostSplit",
    "Fit",
    "Forecast",
    "Levels",
    "OpenOrders",
    "Orders",
    "Policy",
    "Replay",
    "StockCurve",
    "Swing",
    "Today",
    "__version__",
    "abc_classes",
    "cost_split",
    "evaluate",
    "fit",
    "forecast",
    "min_max",
    "order_today",
    "policies_by_cycle",
    "replay",
    "schedule",
    "sensitivity",
    "solve",
    "stock_curve",
    "textbook_eoq",
    "tornado",
]
