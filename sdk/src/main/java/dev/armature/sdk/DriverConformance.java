package dev.armature.sdk;

import dev.armature.api.driver.Driver;
import dev.armature.simulator.BoardType;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * The checks that every driver must pass, as a JUnit 5 suite to inherit.
 *
 * <pre>{@code
 * class AcmeConformanceTest extends DriverConformance {
 *   protected Driver driver() { return new AcmeDriver(); }
 *   protected BoardType board() { return new AcmeBoardType(); }
 *   protected Map<String, String> settings() { return Map.of("address", "2"); }
 * }
 * }</pre>
 *
 * <p>The driver runs in the gateway's own runtime, and is judged by what the simulated shafts do.
 * So the kit is as strict as the board: write that from the manual, not from the driver. Later
 * releases may add checks.
 */
@ConsumerType
public abstract class DriverConformance {
  /** Something that the hardware cannot do, and so is not asked of its driver. */
  public enum Limitation {
    /** It cannot let a shaft turn freely. A release must still stop it. */
    NO_RELEASE,
    /** It never answers, so nothing shows whether it is there. */
    NO_REPLIES,
    /** Any bytes make a valid reply. Garbage must still do no harm. */
    NO_REPLY_CHECK
  }

  /** Makes the suite. */
  protected DriverConformance() {}

  /** Returns a new instance of the driver. */
  protected abstract Driver driver();

  /** Returns the simulated board that it drives. */
  protected abstract BoardType board();

  /**
   * Returns sample settings, without the port or chip. Only the channels that they switch on are
   * checked, so inherit the suite once for each set of modes. Leave travel limits out. Slow a servo
   * down if the board can, since one that arrives at once cannot show whether a stop holds it.
   */
  protected abstract Map<String, String> settings();

  /** Returns what the hardware cannot do. Say the same in the driver's documentation. */
  protected Set<Limitation> limitations() {
    return Set.of();
  }

  /** Returns the checks that apply to this driver, or fails once if it cannot even connect. */
  @TestFactory
  public final Stream<DynamicTest> conforms() {
    DriverUnderTest subject =
        new DriverUnderTest(this::driver, board(), settings(), limitations(), Waits.LIMIT);
    subject.requireReady();
    return Stream.of(ConformanceCheck.values())
        .filter(check -> check.appliesTo(subject))
        .map(check -> DynamicTest.dynamicTest(check.title(), () -> check.run(subject)));
  }
}
