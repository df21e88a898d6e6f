/** The names and format versions of a study's topics and stores, and Kafka's failures. */
@NullMarked
package io.spillover.streams;

import org.jspecify.annotations.NullMarked;
