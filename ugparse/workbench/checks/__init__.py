"""Looking for mistakes in a grammar that still let it load. Each module yields `Problem`s with a `kind`."""
