package io.spillover.streams.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Watermark;
import io.spillover.streams.wire.RegistryOutage.Extent;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaRegistryTest {
  private static final SchemaId FIRST = SchemaId.of(1, "s.input");
  private static final SchemaId SECOND = SchemaId.of(2, "s.input");

  private final AtomicLong clock = new AtomicLong();
  private FakeRegistry registry;
  private RegistryApi api;
  private FailingIds failing;

  @BeforeEach
  void prepare() throws IOException {
    registry = new FakeRegistry(null);
    registry.add("a", FakeRegistry.entry(UnitRecord.getClassSchema().toString()));
    registry.add("b", FakeRegistry.entry(Watermark.getClassSchema().toString()));
    connect(Map.of("basic.auth.user.info", FakeRegistry.USER_INFO));
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  private void connect(Map<String, String> properties) {
    api = new RegistryApi(RegistrySettings.of(registry.url(), properties), clock::get);
    failing = new FailingIds(api, clock::get);
  }

  private Map<String, String> oauth(String secret) {
    return new HashMap<>(
        Map.of(
            "bearer.auth.credentials.source", "OAUTHBEARER",
            "bearer.auth.issuer.endpoint.url", registry.url() + "/token?key=" + secret,
            "bearer.auth.client.id", "client",
            "bearer.auth.client.secret", secret,
            "bearer.auth.scope", "read write",
            "bearer.auth.logical.cluster", "lsrc-1",
            "schema.registry.bearer.auth.identity.pool.id", "pool-2"));
  }

  private void pass(long seconds) {
    clock.addAndGet(Duration.ofSeconds(seconds).toNanos());
  }

  /** Fails to look up ids for so long, and returns what is then thought to be wrong. */
  private Extent failFor(long seconds, SchemaId... ids) throws UnreadableMessageException {
    Extent extent = null;
    for (long left = seconds; left >= 0; left -= 60) {
      for (SchemaId id : ids) {
        try {
          throw new AssertionError("read " + api.schema(id));
        } catch (RegistryOutage e) {
          extent = failing.failed(id, e).extent();
        }
      }
      pass(Math.min(left, 60));
    }
    return extent;
  }

  @ParameterizedTest
  @CsvSource({"403, 5", "401, 5", "404, 5", "422, 5", "500, 30"})
  void shouldGiveUpAnIdThatFailsWhileAnotherIsRead(int status, int seconds) throws Exception {
    failing.succeeded(FIRST);
    registry.fail(2, status);
    assertThat(failFor(seconds - 1, SECOND)).isEqualTo(Extent.ONE_ID);
    pass(1);
    assertThatThrownBy(() -> failFor(0, SECOND))
        .hasMessageContainingAll("answers " + status, "ids/2", "--rebuild");
  }

  @ParameterizedTest
  @ValueSource(ints = {401, 403, 404, 429, 503})
  void shouldNeverGiveUpWhileEverythingFails(int status) throws Exception {
    registry.fail(status);
    assertThat(failFor(960, SECOND)).isEqualTo(Extent.REGISTRY);
    failing.succeeded(FIRST);
    assertThat(failFor(60, SECOND)).isEqualTo(Extent.REGISTRY);
  }

  @Test
  void shouldNeverGiveUpWhenTheCredentialsMayReadNoId() throws Exception {
    registry.fail(1, 403);
    registry.fail(2, 403);
    failFor(960, FIRST, SECOND);
    failing.succeeded(FIRST);
    assertThat(failFor(960, SECOND)).isEqualTo(Extent.REGISTRY);
  }

  @Test
  void shouldGiveUpTheOnlyIdAfterALongWait() throws Exception {
    registry.fail(2, 403);
    assertThat(failFor(840, SECOND)).isEqualTo(Extent.ONE_ID);
    assertThatThrownBy(() -> failFor(60, SECOND)).hasMessageContaining("let this client read");
  }

  @Test
  void shouldLookAnIdUpInTheContextOfItsTopic() throws Exception {
    registry.addContext("s.input-value", 2);
    assertThat(api.schema(FIRST).getName()).isEqualTo("Watermark");
    assertThat(api.schema(SchemaId.of(1, "other.input")).getName()).isEqualTo("UnitRecord");
    // A registry that searches only the subject that it is given.
    registry.addContext("s.input-value", 99);
    assertThat(api.schema(FIRST).getName()).isEqualTo("UnitRecord");
  }

  @Test
  void shouldKeepATokenAndRenewItBeforeItExpiresOrWhenItIsRefused() throws Exception {
    connect(oauth(FakeRegistry.CLIENT_SECRET));
    api.schema(FIRST);
    pass(3299);
    api.id("c", UnitRecord.getClassSchema());
    assertThat(registry.tokensIssued()).isOne();
    pass(1);
    api.schema(FIRST);
    assertThat(registry.tokensIssued()).isEqualTo(2);
    registry.requireNewToken();
    api.schema(FIRST);
    assertThat(registry.tokensIssued()).isEqualTo(3);
    registry.stopIssuing();
    pass(3599);
    api.schema(FIRST);
    pass(1);
    assertThat(failFor(0, FIRST)).isEqualTo(Extent.REGISTRY);
  }

  @Test
  void shouldNameAFaultOfOAuthWithoutItsSecret() {
    Map<String, String> properties = oauth("wr0ng");
    connect(properties);
    assertThatThrownBy(() -> api.schema(FIRST))
        .isInstanceOf(RegistryOutage.class)
        .hasMessageContaining("token endpoint at 127.0.0.1 answers 401")
        .hasMessageNotContainingAny("wr0ng", FakeRegistry.CLIENT_SECRET);
    properties.remove("bearer.auth.client.id");
    assertThatThrownBy(() -> connect(properties))
        .hasMessageContaining("needs bearer.auth.client.id");
    properties.put("bearer.auth.credentials.source", "CUSTOM");
    assertThatThrownBy(() -> connect(properties)).hasMessageContaining("give OAUTHBEARER");
  }
}
