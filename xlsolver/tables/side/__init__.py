"""The short tables beside the SKUs: open orders, suppliers, counts and events."""
