/** Producers and consumers of a study's topics, outside the topology. */
@NullMarked
package io.spillover.streams.client;

import org.jspecify.annotations.NullMarked;
