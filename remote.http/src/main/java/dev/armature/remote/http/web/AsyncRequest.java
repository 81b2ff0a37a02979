package dev.armature.remote.http.web;

import dev.armature.internal.json.Json;
import dev.armature.internal.json.Problem;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request, read and answered without blocking. No thread waits for a slow client. */
public final class AsyncRequest {
  private static final Logger LOG = LoggerFactory.getLogger(AsyncRequest.class);
  private static final int BODY_SECONDS = 10;

  private final HttpServletRequest request;
  private final HttpServletResponse response;
  private final AtomicBoolean answered = new AtomicBoolean();
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final long arrived = System.nanoTime();
  private final AsyncContext async;
  private volatile boolean bodyUnread;

  /** Keeps a request open until it is answered. Call it on the server's thread. */
  public AsyncRequest(HttpServletRequest request, HttpServletResponse response) {
    this.request = request;
    this.response = response;
    this.bodyUnread = request.getContentLengthLong() > 0 || isChunked(request);
    this.async = request.startAsync();
    async.setTimeout(0);
  }

  /** Returns when its headers had arrived, by {@link System#nanoTime()}. */
  public long arrived() {
    return arrived;
  }

  /** Returns whether a request has a body of a length that it does not state. */
  public static boolean isChunked(HttpServletRequest request) {
    return request.getHeader("Transfer-Encoding") != null;
  }

  /** Returns a request's decoded path. */
  public static String path(HttpServletRequest request) {
    String rest = request.getPathInfo();
    return request.getServletPath() + (rest == null ? "" : rest);
  }

  /** Collects a small body. Call it at most once, on the server's thread. */
  public CompletableFuture<byte[]> body() {
    return request.getContentLengthLong() > Json.MAX_BYTES
        ? CompletableFuture.failedFuture(bodyTooLarge())
        : bodyUpToLimit();
  }

  /** Returns what has arrived of a body that is late, or that failed. */
  public byte[] received() {
    return bytes.toByteArray();
  }

  /** Like {@link #body}, but reads the start of a body that is too large before it fails. */
  public CompletableFuture<byte[]> bodyUpToLimit() {
    if (!bodyUnread) {
      return CompletableFuture.completedFuture(new byte[0]);
    }
    CompletableFuture<byte[]> body = new CompletableFuture<>();
    try {
      ServletInputStream in = request.getInputStream();
      int length = request.getContentLength();
      if (length > 0 && length <= Json.MAX_BYTES && in.available() >= length) {
        // The whole body came with the headers, so it can be read without blocking.
        byte[] whole = in.readNBytes(length);
        bodyUnread = false;
        return CompletableFuture.completedFuture(whole);
      }
      in.setReadListener(new Collector(in, body));
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    }
    return body.orTimeout(BODY_SECONDS, TimeUnit.SECONDS)
        .exceptionally(
            failure -> {
              throw failure instanceof Problem problem ? problem : bodyIncomplete();
            });
  }

  /** Returns a large body, to be read on a thread that may wait. */
  public InputStream upload() throws IOException {
    return new UploadStream(request);
  }

  /** Answers without waiting for the client. Only the first answer counts. */
  public void reply(HttpReply reply) {
    if (answered.getAndSet(true)) {
      return;
    }
    try {
      // The server cannot reuse a connection with a body left on it, and the client must know that.
      (bodyUnread ? reply.with("Connection", "close") : reply).prepare(response);
      ServletOutputStream out = response.getOutputStream();
      out.setWriteListener(new Sender(out, reply.body()));
    } catch (IOException | IllegalStateException gone) {
      lost(gone);
    }
  }

  /** Answers when there is a reply. */
  public void replyLater(CompletableFuture<HttpReply> reply) {
    var unused = reply.thenAccept(this::reply);
  }

  /** Begins an answer with no end, which the caller writes to until it calls {@link #close}. */
  public ServletOutputStream stream(String type) throws IOException {
    answered.set(true);
    // The second header keeps nginx from holding events back.
    HttpReply.of(200, type, new byte[0]).with("X-Accel-Buffering", "no").prepare(response);
    return response.getOutputStream();
  }

  /** Ends the exchange, if it has not ended. */
  public void close() {
    try {
      async.complete();
    } catch (IllegalStateException ended) {
      LOG.trace("The exchange had ended", ended);
    }
  }

  private void lost(Throwable cause) {
    LOG.debug("A client left before its answer: {}", cause.toString());
    close();
  }

  private static Problem bodyTooLarge() {
    return new Problem(
        413, "too-large", "The body is over " + Json.MAX_BYTES / 1024 + " KiB. Send less at once.");
  }

  public static Problem bodyIncomplete() {
    return new Problem(
        408,
        "incomplete",
        "The body did not arrive whole within " + BODY_SECONDS + " s. Send the request again.");
  }

  private final class Collector implements ReadListener {
    private final ServletInputStream in;
    private final CompletableFuture<byte[]> body;

    Collector(ServletInputStream in, CompletableFuture<byte[]> body) {
      this.in = in;
      this.body = body;
    }

    @Override
    public void onDataAvailable() throws IOException {
      byte[] buffer = new byte[1024];
      while (!body.isDone() && in.isReady() && !in.isFinished()) {
        bytes.write(buffer, 0, Math.max(0, in.read(buffer)));
        if (bytes.size() > Json.MAX_BYTES) {
          body.completeExceptionally(bodyTooLarge());
        }
      }
    }

    @Override
    public void onAllDataRead() {
      bodyUnread = false;
      body.complete(bytes.toByteArray());
    }

    @Override
    public void onError(Throwable failure) {
      body.completeExceptionally(failure);
    }
  }

  private final class Sender implements WriteListener {
    private final ServletOutputStream out;
    private final byte[] body;
    private boolean written;

    Sender(ServletOutputStream out, byte[] body) {
      this.out = out;
      this.body = body;
    }

    @Override
    public void onWritePossible() throws IOException {
      if (!written && body.length > 0) {
        written = true;
        out.write(body);
        if (!out.isReady()) {
          return;
        }
      }
      close();
    }

    @Override
    public void onError(Throwable failure) {
      lost(failure);
    }
  }
}
