package dev.armature.guardian.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;

class PipeProtocolTest {
  @Property(tries = 100)
  void scriptsArriveWholeOrNotAtAll(
      @ForAll String address,
      @ForAll int baud,
      @ForAll @Size(max = 4) List<@Size(max = 9) byte[]> frames,
      @ForAll long pause)
      throws IOException {
    List<StopScript> scripts =
        List.of(
            new StopScript(
                address,
                baud,
                baud % 2 == 0,
                baud % 3 == 0,
                frames.stream().map(bytes -> new StopScript.Step(bytes, pause)).toList()));
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    PipeProtocol.writeScripts(new DataOutputStream(written), scripts);
    byte[] message = written.toByteArray();

    assertThat(read(message, message.length - 1)).usingRecursiveComparison().isEqualTo(scripts);
    for (int length = 0; length < message.length - 1; length += 3) {
      int cut = length;
      assertThatIOException().isThrownBy(() -> read(message, cut));
    }
  }

  private static List<StopScript> read(byte[] message, int length) throws IOException {
    return PipeProtocol.readScripts(
        new DataInputStream(new ByteArrayInputStream(message, 1, length)));
  }
}
