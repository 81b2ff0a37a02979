package dev.armature.guardian.process;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * Reads the gateway's messages on a thread of its own, so that they can be awaited with a limit.
 */
final class PipeReader extends Thread {
  /** What the gateway said. */
  sealed interface Message {}

  /** The ports to guard from now on. */
  record Scripts(List<StopScript> scripts) implements Message {}

  /** The messages with no content. */
  enum Signal implements Message {
    BEAT,
    /** The pipe has closed: the gateway's process has ended, or this bundle has stopped. */
    GONE,
    /** Nothing came in time. */
    SILENCE
  }

  /** If it was this process that paused, beats are waiting in the pipe and need time to be read. */
  private static final long GRACE_MILLIS = 50;

  private final DataInputStream in;
  private final BlockingQueue<Message> messages = new LinkedBlockingQueue<>();

  PipeReader(InputStream in) {
    this.in = new DataInputStream(in);
    setDaemon(true);
  }

  Message next(long millis) throws InterruptedException {
    Message message = messages.poll(millis - GRACE_MILLIS, TimeUnit.MILLISECONDS);
    if (message == null) {
      message = messages.poll(GRACE_MILLIS, TimeUnit.MILLISECONDS);
    }
    return message == null ? Signal.SILENCE : message;
  }

  @Override
  public void run() {
    try {
      for (int kind = in.read(); kind >= 0; kind = in.read()) {
        messages.add(
            kind == PipeProtocol.SCRIPTS ? new Scripts(PipeProtocol.readScripts(in)) : Signal.BEAT);
      }
    } catch (IOException e) {
      // The gateway died in mid-message. The earlier scripts still apply.
    }
    messages.add(Signal.GONE);
  }
}
