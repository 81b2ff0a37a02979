package dev.armature.simulator.gertbot;

import dev.armature.simulator.gertbot.GertbotReceiver.Request;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;

/** A simulated Gertbot's queue of DCC packets, which it sends far slower than it can take them. */
public final class DccQueue {
  private static final int QUEUE_BYTES = 128;
  private static final int REMEMBERED = 256;

  private record Queued(int bytes, long sentBy) {}

  private final IntConsumer errors;
  private final Deque<Queued> queue = new ArrayDeque<>();
  private final Deque<String> accepted = new ArrayDeque<>();
  private int repeat = 4;
  private int preamble = 14;

  DccQueue(IntConsumer errors) {
    this.errors = errors;
  }

  /** Returns the latest packets, oldest first, as a channel mask and bytes: {@code 3: 03 40 43}. */
  public List<String> packets() {
    return List.copyOf(accepted);
  }

  void forgetAll() {
    queue.clear();
    repeat = 4;
    preamble = 14;
  }

  void configure(Request request) {
    repeat = request.u8(1);
    preamble = request.u8(2);
  }

  /** Takes command 19; {@code tracks} is a mask of the channels in DCC mode. */
  void send(Request request, int tracks, long now) {
    int length = request.u8(1) & 0x0F;
    int channels = request.u8(1) >> 4 & tracks;
    queue.removeIf(each -> each.sentBy() - now <= 0);
    if (length < 2 || length > 5) {
      errors.accept(0x20);
    } else if (queue.stream().mapToInt(Queued::bytes).sum() + length + 2 > QUEUE_BYTES) {
      errors.accept(0x1F);
    } else if (channels != 0) {
      long onRails = (preamble + 9L * (length + 1) + 1) * repeat * 1_000_000_000L / 6300;
      long start = queue.isEmpty() ? now : queue.getLast().sentBy();
      queue.add(new Queued(length + 2, start + Math.max(onRails, 24_000_000L * (length + 1))));
      remember(channels, request, length);
    }
  }

  private void remember(int channels, Request request, int length) {
    StringBuilder text = new StringBuilder("%X:".formatted(channels));
    int checksum = 0;
    for (int i = 0; i < length; i++) {
      checksum ^= request.u8(2 + i);
      text.append(" %02X".formatted(request.u8(2 + i)));
    }
    accepted.add(text.append(" %02X".formatted(checksum)).toString());
    if (accepted.size() > REMEMBERED) {
      accepted.remove();
    }
  }
}
