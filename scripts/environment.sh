# Sourced by the other scripts: go to the checkout's root, and make and enter .venv.
cd "$(dirname "${BASH_SOURCE[0]}")/.."
if ! command -v cargo >/dev/null; then
    echo "This needs a Rust toolchain: see https://rustup.rs" >&2
    exit 1
fi
[ -x .venv/bin/pip ] || "${PYTHON:-python3}" -m venv .venv
export VIRTUAL_ENV=$PWD/.venv PATH=$PWD/.venv/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1
pip install --quiet "pip>=25.1" # The first to know dependency groups.
