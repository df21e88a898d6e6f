/** The Avro messages of Spillover's topics, and their encoding. */
@SuppressWarnings({
  "requires-automatic",
  "requires-transitive-automatic"
}) // Avro has no descriptor.
module io.spillover.schemas {
  requires transitive org.apache.avro;
  requires static transitive org.jspecify;

  // Avro needs these, and as an automatic module cannot require them itself.
  requires com.fasterxml.jackson.databind;
  requires org.slf4j;

  exports io.spillover.schemas;

  // Avro reads a private field of each generated class.
  opens io.spillover.schemas to
      org.apache.avro;
}
