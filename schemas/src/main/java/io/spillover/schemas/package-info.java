/** The messages of every topic, generated from {@code schemas/avro}, and their wire form. */
@NullMarked
package io.spillover.schemas;

import org.jspecify.annotations.NullMarked;
