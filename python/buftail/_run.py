"""From a function's arguments to a model or a result."""
from collections.abc import Mapping
from typing import Any

from buftail import _native
from buftail._call import Progress, call
from buftail._errors import UsageError
from buftail._inputs import Input, input_of, path_of
from buftail._model import Model
from buftail._outputs import spare_inputs
from buftail._result import Result
from buftail._settings import Settings, inputs_of, settings_of
from buftail._tables import READING, Command

_READING_NAMES = {option.name for option in READING.options.values()}


def _model_of(network: object, settings: Settings) -> Model:
    """The given model if these settings leave it as it is, and otherwise one yet to be read."""
    reading = {name: values for name, values in settings.items() if name in _READING_NAMES}
    if not isinstance(network, Model):
        return Model(input_of("network", network), reading)
    if network._settings | reading == network._settings:
        return network
    return Model(network._source, network._settings | reading)


def read(network: object, progress: Progress, keywords: Mapping[str, object]) -> Model:
    model = _model_of(network, settings_of(READING, keywords))
    if model._handle is None:
        model._handle = call(_native.read, model._settings, file=model._source, progress=progress)
    return model


def _settings_with_network(command: Command, keywords: dict[str, Any]) -> Settings:
    """A command that takes one queue out of a network reads that itself, even for a Model."""
    option = command.network_option
    if option is None or not isinstance(keywords.get(option), Model):
        return settings_of(command, keywords)
    model: Model = keywords.pop(option)
    return {**model._settings, **settings_of(command, keywords), option: [model._source]}


def _table_of(command: Command, table: object, settings: Settings) -> Input | None:
    option = command.network_option
    if option and (table is None) != (option in settings):
        raise UsageError(f"{command.name}() needs either {command.parameter} or {option}=")
    return None if option in settings else input_of(command.parameter, table)


def run(command: Command, subject: object, progress: Progress, keywords: dict[str, Any]) -> Result:
    name = command.name
    outputs = {side.format: path for word, side in command.side_outputs.items()
               if (path := keywords.pop(word, None)) is not None}
    settings = _settings_with_network(command, keywords)
    if command.takes_model:
        model, table = _model_of(subject, settings), None
        settings = model._settings | settings
    else:
        model, table = None, _table_of(command, subject, settings)
    origin = model._source if model else table
    inputs = inputs_of(settings) + ([origin] if origin else [])
    paths = [given.name for given in inputs if given.content is None]
    for path in outputs.values():
        spare_inputs(path_of("an output", path), paths)
    handle = call(_native.run, settings, subject=model._handle if model else None, name=name,
                  file=origin, progress=progress)
    if model and model._handle is None:
        model._handle = handle
    result = Result(name, handle, settings, model, paths)
    for format, path in outputs.items():
        result.save(path, format)
    return result
