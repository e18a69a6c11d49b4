//! libtiff's interface, as a façade over the core.

mod constants;
