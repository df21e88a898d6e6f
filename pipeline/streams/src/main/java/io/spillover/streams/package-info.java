/**
 * Runs a study on Kafka Streams, and talks to one that runs. It serves the command line and is no
 * interface for users' programs, which have the topics.
 */
@NullMarked
package io.spillover.streams;

import org.jspecify.annotations.NullMarked;
