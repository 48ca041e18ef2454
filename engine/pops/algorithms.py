from engine.algorithm import Algorithm

CONSTRUCTIVE: tuple[Algorithm, ...] = ()
