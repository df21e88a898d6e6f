package io.spillover.streams.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.study.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamsVersionTest {
  @Test
  void shouldListTheVersionThatTheBuildUses() throws IOException {
    String version = StreamsVersion.onClassPath();
    assertThat(Files.readString(Path.of("../../pom.xml")))
        .contains("<kafka.version>" + version + "</kafka.version>");
    assertThat(StreamsVersion.TESTED).contains(version);
  }

  @ParameterizedTest
  @ValueSource(strings = {"4.4.0-SNAPSHOT", "3.9.1", "unknown"})
  void shouldRefuseAnyOther(String version) {
    assertThatThrownBy(() -> StreamsVersion.requireTested(version))
        .isInstanceOf(UserError.class)
        .hasMessageContainingAll(
            "version " + version, StreamsVersion.onClassPath(), "use the jars");
  }
}
