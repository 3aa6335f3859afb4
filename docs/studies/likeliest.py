"""k-center as if each point were certain to be at its likeliest location."""

import numpy as np

from algorithms import Instance, k_center


def solve(instance, k):
    by_point = np.lexsort((-instance.probability, instance.point))
    points, first = np.unique(instance.point[by_point], return_index=True)
    likeliest = by_point[first]
    certain = Instance.from_arrays(
        edges=instance.edges,
        lengths=instance.lengths,
        point=points,
        edge=instance.edge[likeliest],
        offset=instance.offset[likeliest],
        probability=np.ones(len(points)),
        weights=instance.weights,
    )
    return k_center(certain, k).centers
