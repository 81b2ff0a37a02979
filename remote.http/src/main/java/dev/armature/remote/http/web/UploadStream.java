package dev.armature.remote.http.web;

import dev.armature.internal.json.Problem;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;

/** A request's body as a stream that throws a {@link Problem} if it is too large. */
public final class UploadStream extends InputStream {
  private static final int MAX_MEBIBYTES = 16;

  private final InputStream in;
  private long count;

  UploadStream(HttpServletRequest request) throws IOException {
    checkSize(request.getContentLengthLong());
    this.in = request.getInputStream();
  }

  /** Refuses a size beyond the limit for uploads. */
  public static void checkSize(long bytes) {
    if (bytes > MAX_MEBIBYTES * 1024L * 1024) {
      throw new Problem(
          413,
          "too-large",
          "The upload is over " + MAX_MEBIBYTES + " MiB. Copy it to the deploy folder instead.");
    }
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) {
    int read;
    try {
      read = in.read(buffer, offset, length);
    } catch (IOException e) {
      // Reported as the client's error, so that it is not logged as a failure of the gateway.
      throw new Problem(408, "incomplete", "The upload broke off. Send it again.");
    }
    count += Math.max(0, read);
    checkSize(count);
    return read;
  }
}
