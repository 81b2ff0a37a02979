package dev.armature.remote.http;

import dev.armature.internal.json.Problem;
import dev.armature.remote.http.routing.Route;
import dev.armature.remote.http.web.AsyncRequest;
import dev.armature.remote.http.web.HttpReply;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.servlet.whiteboard.Preprocessor;

/**
 * Keeps half of the server's 24 threads free for stops. The web console, unlike the API, holds a
 * thread while it waits for a client. So only a few of its requests run at once, and the others
 * wait without a thread.
 *
 * <p>It runs before every other filter, so that none can refuse a request that was resumed, and
 * leave those behind it waiting.
 */
@Component(service = Preprocessor.class, property = "service.ranking:Integer=1000")
public final class BlockingRequestLimit implements Preprocessor {
  private static final int MAX_WAITING = 256;

  // Counted apart, so that stalled uploads do not keep the Motors page from loading.
  private final Slots withBody = new Slots(4);
  private final Slots withoutBody = new Slots(8);

  @Override
  public void doFilter(ServletRequest in, ServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    HttpServletRequest request = (HttpServletRequest) in;
    String path = AsyncRequest.path(request);
    if (path.startsWith(Route.API + "/") || List.of("/metrics", "/health").contains(path)) {
      chain.doFilter(in, out);
      return;
    }
    boolean hasBody = request.getContentLengthLong() > 0 || AsyncRequest.isChunked(request);
    Slots slots = hasBody ? withBody : withoutBody;
    if (slots.takeOrWait(request, (HttpServletResponse) out)) {
      try {
        chain.doFilter(in, out);
      } finally {
        slots.release();
      }
    }
  }

  private static final class Slots {
    private final Queue<AsyncContext> waiting = new ArrayDeque<>();
    private int free;

    Slots(int count) {
      this.free = count;
    }

    /** Takes a slot, or else returns false, having suspended or refused the request. */
    synchronized boolean takeOrWait(HttpServletRequest request, HttpServletResponse response) {
      if (free > 0) {
        free--;
        return true;
      }
      if (waiting.size() < MAX_WAITING) {
        AsyncContext suspended = request.startAsync();
        suspended.setTimeout(0);
        waiting.add(suspended);
      } else {
        Problem busy =
            new Problem(429, "busy", "Too many requests wait for the console. Try again.");
        new AsyncRequest(request, response).reply(HttpReply.of(busy));
      }
      return false;
    }

    /** Frees a slot, and lets the oldest waiting request try again. */
    synchronized void release() {
      free++;
      while (!waiting.isEmpty()) {
        try {
          waiting.remove().dispatch();
          return;
        } catch (IllegalStateException ended) {
          // Its connection has closed, so the next request gets the slot.
        }
      }
    }
  }
}
