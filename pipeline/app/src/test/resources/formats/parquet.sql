-- Writes the duckdb-*.parquet files. The data are made up.
CREATE TABLE types AS SELECT * FROM (VALUES
  ('Côte', true, -5::TINYINT, 4000000000::UINTEGER, 18446744073709551615::UBIGINT, 0.1::FLOAT, 1234.5::DOUBLE,
   -1.25::DECIMAL(6,2), 12345678901.5::DECIMAL(15,3), 123456789012345678901234::DECIMAL(30,0), DATE '2020-01-07',
   TIMESTAMP_MS '2020-01-07 14:30:00.25', TIMESTAMPTZ '1959-12-31 23:59:59+00', TIMESTAMP_NS '2020-01-07 00:00:00.000000001',
   '00112233-4455-6677-8899-aabbccddeeff'::UUID, '\x00\xFF'::BLOB, [1, 2], {'name': 'Mopti', 'at': {'lat': 14.5}}),
  ('004', NULL, NULL, NULL, NULL, 'NaN', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, [], {'name': 'Gao', 'at': NULL}))
  AS t(unit, flag, tiny, unsigned, huge, single, x, d4, d8, d16, day, millis, micros, nanos, id, bytes, list, place);
COPY types TO 'duckdb-types.parquet';
CREATE TABLE series AS SELECT i, 'u' || i % 7 AS unit, CASE WHEN i % 11 > 0 THEN i / 4 END AS x, 'e' || i AS id FROM range(2100) AS t(i);
COPY series TO 'duckdb-snappy.parquet' (COMPRESSION snappy, ROW_GROUP_SIZE 2048);
COPY series TO 'duckdb-gzip.parquet' (COMPRESSION gzip, ROW_GROUP_SIZE 2048);
COPY series TO 'duckdb-lz4.parquet' (COMPRESSION lz4_raw, ROW_GROUP_SIZE 2048);
COPY series TO 'duckdb-zstd-v2.parquet' (COMPRESSION zstd, ROW_GROUP_SIZE 2048, PARQUET_VERSION v2);
COPY (FROM series LIMIT 40) TO 'duckdb-plain.parquet' (COMPRESSION uncompressed);
COPY (FROM series LIMIT 40) TO 'duckdb-plain-v2.parquet' (COMPRESSION uncompressed, PARQUET_VERSION v2);
COPY (FROM series LIMIT 2) TO 'duckdb-brotli.parquet' (COMPRESSION brotli);
