"""All the sales that were imported, kept so that any later export can be joined to them."""
