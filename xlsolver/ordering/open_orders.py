"""The module from which `OpenOrders` is public."""

from xlsolver.business.open_orders import OpenOrders

__all__ = ["OpenOrders"]
