"""Avro's single-object encoding: a schema's ten-byte header, then the binary record."""

import io
import json
from pathlib import Path

import avro.io
import avro.schema

DIRECTORY = Path(__file__).resolve().parents[2] / "schemas"
HEADERS = {
    name: bytes.fromhex(header)
    for name, header in json.loads((DIRECTORY / "fingerprints.json").read_bytes()).items()
}
SCHEMAS = {
    header: avro.schema.parse((DIRECTORY / "avro" / f"{name}.avsc").read_text("utf-8"))
    for name, header in HEADERS.items()
}


def encode(name: str, fields: dict) -> bytes:
    """Encodes a record of the named schema. Fields that are left out take their defaults."""
    schema = SCHEMAS[HEADERS[name]]
    unknown = fields.keys() - schema.fields_dict.keys()
    if unknown:
        raise ValueError(f"{name} has no field {', '.join(sorted(unknown))}")
    defaults = {field.name: field.default for field in schema.fields if field.has_default}
    body = io.BytesIO()
    avro.io.DatumWriter(schema).write(defaults | fields, avro.io.BinaryEncoder(body))
    return HEADERS[name] + body.getvalue()


def decode(value: bytes) -> dict:
    """Decodes a message with the schema that its header names."""
    schema = SCHEMAS.get(value[:10])
    if schema is None:
        raise ValueError(f"the header {value[:10].hex()} is not in schemas/fingerprints.json")
    return avro.io.DatumReader(schema).read(avro.io.BinaryDecoder(io.BytesIO(value[10:])))
