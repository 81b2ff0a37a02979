package dev.armature.remote.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Gateway;
import dev.armature.remote.mqtt.broker.IncomingMessage;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** What is left of a batch that is refused. */
class CommandDispatcherTest {
  private static final String RELEASE = "{'device': 'left', 'verb': 'release'}";

  /** Returns the actions that reached the gateway. */
  private static List<Action> refuse(String batch, boolean retained) {
    List<Action> actions = new ArrayList<>();
    Gateway gateway =
        (Gateway)
            Proxy.newProxyInstance(
                CommandDispatcherTest.class.getClassLoader(),
                new Class<?>[] {Gateway.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("devices")) {
                    return List.of();
                  }
                  ((List<?>) arguments[1]).forEach(it -> actions.add(((Command) it).action()));
                  return new CompletableFuture<>();
                });
    CommandDispatcher dispatcher =
        new CommandDispatcher(
            gateway,
            new MqttTopics("armature", "one"),
            new CommandAdmission(false, false),
            new StopOrdering(Duration.ofSeconds(2)),
            new QosHoldOff(Duration.ofSeconds(2)),
            false);
    IncomingMessage request =
        new IncomingMessage(
            "armature/one/command/batch",
            batch.replace('\'', '"').getBytes(UTF_8),
            1,
            retained,
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Map.of());

    assertThat(dispatcher.carryOut(request, Optional.of(Duration.ZERO))).isCompletedExceptionally();
    dispatcher.close();
    return actions;
  }

  @Test
  void anOldReleaseStopsInstead() {
    assertThat(refuse("[" + RELEASE + "]", true)).containsExactly(Action.STOP);
    assertThat(refuse("[null, " + RELEASE + "]", true)).containsExactly(Action.STOP);
  }

  @Test
  void aFreshReleaseIsCarriedOutBesideABadCommand() {
    assertThat(refuse("[{'verb': 'fly'}, " + RELEASE + "]", false)).containsExactly(Action.RELEASE);
  }

  @Test
  void aStopIsCarriedOutBesideANullOrARepeatedKey() {
    String stop = "{'device': 'left', 'verb': 'stop'}";
    assertThat(refuse("[null, " + stop + "]", false)).containsExactly(Action.STOP);
    assertThat(refuse("[{'value': 1, 'value': 2}, " + stop + "]", false))
        .containsExactly(Action.STOP);
  }
}
