"""Search spaces that propagate, or choose their variables, as the search goes."""
