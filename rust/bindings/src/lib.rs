//! The extension module `tspmeta._native`: it converts, checks, releases the GIL and polls for
//! Ctrl-C. The algorithms are in `tspmeta_core`, whose modules have the same names.

/// Adds the listed functions to a module.
macro_rules! add_functions {
    ($module:ident: $($function:ident),*) => {{
        $($module.add_function(wrap_pyfunction!($function, $module)?)?;)*
        Ok(())
    }};
}

mod arrays;
mod batch;
mod cache;
mod clustering;
mod construct;
mod context;
mod costs;
mod cutting;
mod measure;
mod methods;
mod moves;
mod networks;
mod proof;
mod rules;
mod search;
mod spatial;
mod tables;
mod variation;

use pyo3::prelude::*;

type Register = fn(&Bound<'_, PyModule>) -> PyResult<()>;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = module.py();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("KernelStopped", py.get_type::<context::KernelStopped>())?;
    module.add_class::<context::Context>()?;
    let parts: [(&str, Register); 14] = [
        ("tables", tables::register),
        ("networks", networks::register),
        ("costs", costs::register),
        ("measure", measure::register),
        ("spatial", spatial::register),
        ("construct", construct::register),
        ("moves", moves::register),
        ("variation", variation::register),
        ("clustering", clustering::register),
        ("methods", methods::register),
        ("rules", rules::register),
        ("search", search::register),
        ("proof", proof::register),
        ("cutting", cutting::register),
    ];
    for (name, register) in parts {
        let path = format!("tspmeta._native.{name}");
        let part = PyModule::new(py, &path)?;
        register(&part)?;
        module.add(name, &part)?;
        py.import("sys")?.getattr("modules")?.set_item(path, part)?;
    }
    Ok(())
}
