package dev.armature.transport.gpio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.link.GpioChip;
import dev.armature.internal.settings.ButtonSettings;
import dev.armature.internal.settings.Schema;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ButtonWatcherTest {
  private static final Map<String, String> WIRED = Map.of("chip", "panel", "line", "4");

  private final Circuit circuit = new Circuit();
  private final List<String> holds = new CopyOnWriteArrayList<>();
  private final AtomicInteger timesFree = new AtomicInteger();
  private ButtonWatcher watch;

  /** A button between a line and a level. Open, it leaves the line to its bias. */
  private static final class Circuit implements GpioChip {
    volatile boolean closed = true;
    volatile boolean toSupply;
    volatile boolean broken;

    @Override
    public Input input(String line, Bias bias, Polarity polarity) {
      return new Input() {
        @Override
        public boolean get() throws IOException {
          if (broken) {
            throw new IOException("It is gone.");
          }
          return (closed ? toSupply : bias == Bias.PULL_UP) == (polarity == Polarity.ACTIVE_HIGH);
        }

        @Override
        public boolean await(boolean value, Duration timeout) throws IOException {
          long end = System.nanoTime() + timeout.toNanos();
          while (get() != value && System.nanoTime() - end < 0) {
            LockSupport.parkNanos(1_000_000);
          }
          return get() == value;
        }
      };
    }

    @Override
    public Output output(String line, boolean first, Polarity polarity) {
      throw new AssertionError("A button's line must never be driven.");
    }

    @Override
    public void close() {}
  }

  private void start(Map<String, String> values) throws InterruptedException {
    ButtonSettings settings =
        Schema.of(ButtonSettings.class).check(values).as(ButtonSettings.class);
    watch = new ButtonWatcher(settings, chip -> circuit, this::hold);
    watch.start();
  }

  private Runnable hold(String reason) {
    holds.add(reason);
    return () -> {
      holds.remove(reason);
      if (holds.isEmpty()) {
        timesFree.incrementAndGet();
      }
    };
  }

  private void awaitHolds(String... reasons) {
    await().atMost(Duration.ofMinutes(1)).until(() -> holds.equals(List.of(reasons)));
  }

  @AfterEach
  void closingLetsGo() {
    watch.close();
    awaitHolds();
  }

  @Test
  void theStopIsHeldForAsLongAsTheCircuitIsOpen() throws InterruptedException {
    start(WIRED);
    assertThat(holds).isEmpty();
    circuit.closed = false;
    awaitHolds(ButtonWatcher.OPEN);
    circuit.closed = true;
    awaitHolds();
  }

  @Test
  void aButtonThatIsPressedAtTheStartIsSeenBeforeTheStartEnds() throws InterruptedException {
    circuit.closed = false;
    start(WIRED);
    assertThat(holds).containsExactly(ButtonWatcher.OPEN);
  }

  @Test
  void aButtonMayCloseToTheSupply() throws InterruptedException {
    circuit.toSupply = true;
    start(Map.of("chip", "panel", "line", "4", "closedLevel", "high"));
    assertThat(holds).isEmpty();
    circuit.closed = false;
    awaitHolds(ButtonWatcher.OPEN);
  }

  @Test
  void aLineThatCannotBeReadHoldsTheStopWithNoGap() throws InterruptedException {
    circuit.closed = false;
    start(WIRED);
    circuit.broken = true;
    awaitHolds("The emergency-stop button cannot be read. It is gone.");
    await().until(() -> watch.concerns().size() == 1);
    circuit.broken = false;
    awaitHolds(ButtonWatcher.OPEN);
    await().until(() -> watch.concerns().isEmpty());
    assertThat(timesFree).hasValue(0);
  }

  @Test
  void halfOfTheSettingsHoldsTheStop() throws InterruptedException {
    start(Map.of("line", "4"));
    assertThat(holds).singleElement().asString().contains("estop.chip");
  }
}
