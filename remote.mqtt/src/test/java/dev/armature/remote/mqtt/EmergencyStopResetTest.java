package dev.armature.remote.mqtt;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.armature.api.DeviceException;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.EmergencyStopView;
import dev.armature.internal.gateway.Gateway;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class EmergencyStopResetTest {
  private final AtomicBoolean latched = new AtomicBoolean(true);
  private final AtomicLong trips = new AtomicLong(3);
  private final CompletableFuture<Boolean> resetHasBegun = new CompletableFuture<>();
  private final CompletableFuture<Boolean> resetMayGoOn = new CompletableFuture<>();

  /** A latch whose reset can be held up at the worst moment. */
  private Object answer(String method, Object[] arguments) {
    if (method.equals("resetEmergencyStop")) {
      resetHasBegun.complete(true);
      resetMayGoOn.join();
      if (arguments.length == 2 && !arguments[1].equals(trips.get())) {
        throw new DeviceException(DeviceException.Reason.STOPPED, "A trip overtook it.");
      }
      latched.set(false);
    } else if (method.equals("trip")) {
      latched.set(true);
      trips.incrementAndGet();
      return CompletableFuture.completedFuture(null);
    }
    return new EmergencyStopView(latched.get(), "", "", Instant.EPOCH, trips.get());
  }

  @Test
  void aTripFromElsewhereIsNotUndoneByAnEarlierReset() throws Exception {
    Gateway gateway =
        (Gateway)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Gateway.class},
                (proxy, method, arguments) -> answer(method.getName(), arguments));
    EmergencyStopReset stop = new EmergencyStopReset(gateway);
    Client client = new Client("mqtt", "test");

    CompletableFuture<?> reset = stop.start(client);
    resetHasBegun.get(60, SECONDS);
    assertThat(gateway.trip(new Client("http", "admin"), "smoke")).isCompleted();
    resetMayGoOn.complete(true);

    assertThatThrownBy(() -> reset.get(60, SECONDS)).hasMessageContaining("overtook");
    assertThat(latched).isTrue();
  }
}
