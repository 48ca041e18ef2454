from engine.algorithm import Algorithm

LEARNING: tuple[Algorithm, ...] = ()
