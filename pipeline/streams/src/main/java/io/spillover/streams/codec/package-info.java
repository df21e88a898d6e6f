/** Between records and results on one side, and Kafka messages on the other. */
@NullMarked
package io.spillover.streams.codec;

import org.jspecify.annotations.NullMarked;
