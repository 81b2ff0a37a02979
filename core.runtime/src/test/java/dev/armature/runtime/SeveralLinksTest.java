package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.api.link.Endpoint;
import dev.armature.api.link.Gpio;
import dev.armature.api.link.GpioChip;
import dev.armature.api.link.GpioTransport;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.runtime.link.gpio.GpioAdapter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SeveralLinksTest extends EngineTestBase {
  private final List<String> lines = new CopyOnWriteArrayList<>();
  private final ToyDriver both = new ToyDriver("both");
  private final GpioAdapter chips = new GpioAdapter(new ToyChips());

  private final class ToyChips implements GpioTransport, GpioChip {
    @Override
    public boolean accepts(String chip) {
      return true;
    }

    @Override
    public GpioChip open(Endpoint endpoint) {
      lines.add("open " + endpoint.location());
      return this;
    }

    @Override
    public Input input(String line, Bias bias, Polarity polarity) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Output output(String line, boolean first, Polarity polarity) {
      return value -> lines.add(line + " " + value);
    }

    @Override
    public void close() {
      lines.add("close");
    }
  }

  @BeforeEach
  void openOnBothLinks() {
    both.onGpioToo = true;
    both.onPower =
        () -> both.lastContext.gpio().output("enable", false, Gpio.Polarity.ACTIVE_HIGH).set(true);
    engine.addDriver(both, "1.0.0");
    engine.addTransport(chips);
    engine.configure("both", "t", Map.of("port", "toy", "chip", "header"));
    awaitState("t", ControllerState.ONLINE);
    wire.forget();
  }

  @Test
  void oneCommandUsesBothLinksAndLosingEitherTransportStopsTheMotor() {
    command("t.motor", power(1), Lifetime.Fixed.UNTIL_STOPPED);
    engine.removeTransport(chips);

    assertThat(wire.heard()).containsExactly("1 power 1.0", "1 all RELEASE");
    assertThat(lines).containsExactly("open header", "enable true", "close");
    assertThat(wire.closed).containsExactly("toy");
    assertThat(awaitState("t", ControllerState.OFFLINE))
        .contains("Nothing installed can open", "header");
  }

  @Test
  void neitherLinkIsShared() {
    engine.configure("both", "u", Map.of("port", "toy", "chip", "header", "address", "2"));

    assertThat(awaitState("u", ControllerState.MISCONFIGURED))
        .contains("armature.both-t.cfg", "shares no link");
  }
}
