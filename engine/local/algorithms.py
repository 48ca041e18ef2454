from engine.algorithm import Algorithm

LOCAL: tuple[Algorithm, ...] = ()
