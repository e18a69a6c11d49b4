//! Kernels over raw samples: byte order, bit order, bit packing, predictors and planes.
