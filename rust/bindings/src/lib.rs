//! The extension module `tspmeta._native`: it converts, checks, releases the GIL and polls for
//! Ctrl-C. The algorithms are in `tspmeta_core`.

mod arrays;
mod call;
mod costs;
mod operators;
mod search;
mod swarms;
mod tours;

use pyo3::prelude::*;

type Register = fn(&Bound<'_, PyModule>) -> PyResult<()>;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = module.py();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("TimeUp", py.get_type::<call::TimeUp>())?;
    costs::register(module)?;
    tours::register(module)?;
    module.add_function(wrap_pyfunction!(search::lin_kernighan, module)?)?;
    let parts: [(&str, Register); 3] = [
        ("operators", operators::register),
        ("search", search::register),
        ("swarms", swarms::register),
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
