"""A lab for 3D rotations. The names in ``__all__`` are the whole public Python interface."""

from rotascope.core.interpolation import slerp
from rotascope.core.mapping import axis_family, map_vector
from rotascope.core.rates import euler_rate_matrix, integrate
from rotascope.core.rotation import Rotation
from rotascope.core.transform import Transform

__version__ = "0.1.0"
__all__ = ["Rotation", "Transform", "axis_family", "euler_rate_matrix", "integrate", "map_vector", "slerp"]
