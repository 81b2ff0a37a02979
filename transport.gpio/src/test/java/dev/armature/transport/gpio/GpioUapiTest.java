package dev.armature.transport.gpio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;

class GpioUapiTest {
  @Property(tries = 200)
  void aConsumerOfAnyLengthEndsInsideItsField(@ForAll String consumer) {
    assertThat(GpioUapi.request(7, consumer, GpioUapi.INPUT).get(256 + 31)).isZero();
    assertThat(GpioUapi.request(7, consumer, GpioUapi.INPUT).getLong(288)).isEqualTo(4);
  }

  @Property(tries = 200)
  void aNameIsNeverReadPastItsField(@ForAll @Size(32) byte[] field) {
    var struct = GpioUapi.struct(64).put(0, field).put(32, "NEXT".getBytes(UTF_8));
    String whole = new String(field, UTF_8);
    assertThat(GpioUapi.name(struct, 0)).isEqualTo(whole.split("\0", -1)[0]);
  }
}
