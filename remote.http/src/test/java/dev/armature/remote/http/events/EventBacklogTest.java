package dev.armature.remote.http.events;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class EventBacklogTest {
  private final EventBacklog backlog = new EventBacklog();

  @Test
  void aSlowReaderSkipsToTheNewestReadingAndMissesNothingElse() {
    backlog.replace("left", new byte[] {1});
    backlog.add(new byte[] {2});
    backlog.replace("left", new byte[] {3});

    assertThat(backlog.take().orElseThrow()).containsExactly(2);
    assertThat(backlog.take().orElseThrow()).containsExactly(3);
    assertThat(backlog.take()).isEmpty();
  }

  @Test
  void whatCannotBeSkippedIsBounded() {
    for (int i = 0; i < 256; i++) {
      assertThat(backlog.add(new byte[0])).isTrue();
    }
    assertThat(backlog.add(new byte[0])).isFalse();

    backlog.take();
    assertThat(backlog.add(new byte[0])).isTrue();
  }
}
