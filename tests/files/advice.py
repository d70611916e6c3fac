"""Reading as a user would who does what the messages say."""

import ast
import io
import re
import warnings

import tspmeta

ADVICE = re.compile(r"(--[a-z]+(?:(?! or | \([a-z]+=).)*) \(([a-z]+=\S.*?) in Python\)")


def attempt(content, **options):
    """Return the problem, or None if it is refused, and all that was said."""
    file = io.StringIO(content) if isinstance(content, str) else io.BytesIO(content)
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            problem, refusal = tspmeta.read(file, **options), []
        except tspmeta.InputError as error:
            problem, refusal = None, [str(error)]
    assert all(own.category is tspmeta.InputWarning for own in said), said[0]
    return problem, refusal + [str(own.message) for own in said]


def options_in(message):
    """Yield each set of arguments that a message offers."""
    for _, arguments in ADVICE.findall(message):
        call = ast.parse(f"read({arguments})", mode="eval").body
        yield {own.arg: ast.literal_eval(own.value) for own in call.keywords}


def settled(content, steps=4, **options):
    """Yield each problem that is read without a word once enough advice is followed."""
    problem, said = attempt(content, **options)
    if not said:
        yield problem
    for more in options_in(said[0]) if said and steps else ():
        if options | more != options:
            yield from settled(content, steps - 1, **options | more)
