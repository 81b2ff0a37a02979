package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.api.DeviceException;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.runtime.device.LiveDevice;
import dev.armature.runtime.device.LiveShaft;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A device that is no board's channel gets the same rules as one that is. */
class CompositeDeviceTest extends EngineTestBase {
  private record Pair(LiveDevice left, LiveDevice right) implements LiveDevice {
    @Override
    public String id() {
      return "pair";
    }

    @Override
    public DeviceView view() {
      return left.view();
    }

    @Override
    public List<LiveShaft> shafts() {
      return Stream.of(left, right).flatMap(each -> each.shafts().stream()).toList();
    }

    @Override
    public Plan plan(Client client, Action action) {
      return new Plan(
          Stream.of(left, right)
              .flatMap(each -> each.plan(client, action).instructions().stream())
              .toList(),
          Optional.empty());
    }
  }

  @BeforeEach
  void addPair() {
    connect("t");
    connect("u", "port=toy2", "address=2");
    engine.registry.add(
        new Pair(engine.registry.device("t.wheel"), engine.registry.device("u.wheel")));
  }

  @Test
  void itsShaftsRunAndTimeOutTogether() {
    command("pair", power(1));
    pass(1500);
    command("pair", Action.KEEP_ALIVE);
    pass(1500);
    awaitPolls();
    assertThat(wire.heard()).containsExactlyInAnyOrder("1 wheel 1.0", "2 wheel 1.0");

    pass(1000);
    awaitHeard("1 HOLD wheel");
    awaitHeard("2 HOLD wheel");
  }

  @Test
  void aClaimAndAStopReachAllItsShafts() {
    gateway.claim(BOB, "pair", Duration.ofMinutes(1));
    assertRefused(DeviceException.Reason.CLAIMED, "test:b", () -> command("u.wheel", power(1)));

    command("pair", Action.RELEASE);
    assertThat(wire.heard()).containsExactlyInAnyOrder("1 RELEASE wheel", "2 RELEASE wheel");
  }
}
