package dev.armature.runtime.link.serial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.internal.gateway.Diagnostics.Traffic;
import java.util.List;
import org.junit.jupiter.api.Test;

class TraceTest {
  @Test
  void theNewestThousandAreKeptInOrderWithNothingOfThoseTheyReplace() {
    Trace trace = new Trace();
    for (int i = 0; i < 1000; i++) {
      trace.add("old", Trace.Direction.OUT, new byte[] {1, 2, 3});
    }
    trace.add("short", Trace.Direction.IN, new byte[] {9});
    trace.add("long", Trace.Direction.DROPPED, new byte[] {5, 6, 7, 8});

    List<Traffic> kept = trace.view();

    assertThat(kept).hasSize(1000);
    assertThat(List.of(kept.get(0), kept.get(998), kept.get(999)))
        .map(
            each ->
                each.sequence()
                    + " "
                    + each.controller()
                    + " "
                    + each.direction()
                    + " "
                    + each.hex())
        .containsExactly("3 old out 01 02 03", "1001 short in 09", "1002 long dropped 05 06 07 08");
  }
}
