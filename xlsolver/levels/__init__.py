"""Min and max: the paper's costs, under demand that is not known (see docs/model.md).

Start at policies.py. For a SKU whose demand varies, the work runs so:

    problem       its inputs, by the period between two reviews
    grids         which stock positions to look at
    lattice       what each position costs (period_cost), and how often it is met (visits)
    search        the best two cells (free_optimum), within the limits (placement)
    real_levels   those cells as a min and a max in units

uncertain.py takes each SKU through those steps. known.py serves where demand does not vary.

The words used here:

    position   stock, less customers waiting, plus all on order
    period     the time between two reviews of the position
    cycle      the time between two orders
    cell       a place on a SKU's grid of positions
    top        the cell that an order raises the position to: the max, S
    span       the cells from the top down to the reorder point: S − s
    short      demand that stock cannot serve at once, whether it waits or is lost
"""
