package dev.armature.driver.gertbot;

import dev.armature.simulator.BoardType;
import java.util.Map;
import org.junit.jupiter.api.Tag;

/**
 * The other modes: ramps, a slow servo, homing and direct commands, on a board that needs fillers.
 */
@Tag("slow")
class SlowGertbotConformanceTest extends GertbotConformanceTest {
  @Override
  protected BoardType board() {
    return Bench.withQuirks("needsFillers=true");
  }

  @Override
  protected Map<String, String> settings() {
    return Bench.settings(
        "address=0 together=direct",
        "channel0=brushed motor0.rampUpSeconds=0.1 motor0.rampDownSeconds=0.1",
        "channel1=servo servo1.sweepSeconds=1",
        "channel2=stepper stepper2.hold=false stepper2.endStopB=active-high stepper2.home=b");
  }
}
