package io.spillover.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownProducerIdException;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class FailuresTest {
  @Test
  void shouldTellWhatANewThreadCuresFromWhatItDoesNot() {
    assertThat(
            Stream.of(
                new InvalidTxnStateException("aborted in an outage"),
                new InvalidPidMappingException("forgotten"),
                new FencedInstanceIdException("after the coordinator crashed"),
                new UnknownProducerIdException("forgotten"),
                new org.apache.kafka.common.errors.TimeoutException("no answer")))
        .allMatch(cause -> Failures.isLostTransaction(new StreamsException(cause)));
    assertThat(
            Stream.of(
                new TopicAuthorizationException("denied"),
                new ProcessorStateException("the disk is full"),
                new OutOfMemoryError()))
        .noneMatch(cause -> Failures.isLostTransaction(new StreamsException(cause)));
  }
}
