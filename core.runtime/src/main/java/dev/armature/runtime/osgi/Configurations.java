package dev.armature.runtime.osgi;

import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.support.Threads;
import dev.armature.runtime.Engine;
import dev.armature.runtime.settings.ControllerConfig;
import java.io.IOException;
import java.util.Collections;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.SynchronousConfigurationListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands the engine each factory configuration {@code armature.<type>~<name>}, in order, on one
 * thread.
 */
final class Configurations implements SynchronousConfigurationListener {
  private static final Logger LOG = LoggerFactory.getLogger(Configurations.class);
  private static final Pattern PID =
      Pattern.compile(Pattern.quote(Deployment.PID_PREFIX) + "([^~]+)~(.+)");

  private final Engine engine;
  private final AtomicReference<@Nullable ConfigurationAdmin> admin = new AtomicReference<>();
  private final ExecutorService thread =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          task -> Threads.daemon("armature-settings", task),
          new ThreadPoolExecutor.DiscardPolicy());

  Configurations(Engine engine) {
    this.engine = engine;
  }

  void readFrom(ConfigurationAdmin source) {
    admin.set(source);
    thread.execute(() -> load(Deployment.PID_PREFIX + "*"));
  }

  void stopReadingFrom(ConfigurationAdmin source) {
    admin.compareAndSet(source, null);
  }

  void close() {
    admin.set(null);
    thread.shutdown();
  }

  @Override
  public void configurationEvent(ConfigurationEvent event) {
    Matcher pid = PID.matcher(event.getPid());
    if (!pid.matches()) {
      return;
    }
    if (event.getType() == ConfigurationEvent.CM_DELETED) {
      thread.execute(() -> engine.remove(pid.group(1), pid.group(2)));
    } else {
      thread.execute(() -> load(event.getPid().replaceAll("[\\\\*()]", "\\\\$0")));
    }
  }

  private void load(String pidPattern) {
    ConfigurationAdmin source = admin.get();
    try {
      Configuration[] found =
          source == null ? null : source.listConfigurations("(service.pid=" + pidPattern + ")");
      for (Configuration each : found == null ? List.<Configuration>of() : List.of(found)) {
        Matcher pid = PID.matcher(each.getPid());
        Dictionary<String, Object> properties = each.getProperties();
        // A change made on the console has no file yet; it comes again, whole, once it is saved.
        if (pid.matches() && properties != null && properties.get(Deployment.FILE) != null) {
          engine.configure(read(pid.group(1), pid.group(2), properties));
        }
      }
    } catch (IllegalStateException e) {
      LOG.debug("Settings were removed while they were read", e);
    } catch (IOException | InvalidSyntaxException e) {
      LOG.error("Cannot read the settings {}", pidPattern, e);
    }
  }

  private static ControllerConfig read(
      String type, String name, Dictionary<String, Object> properties) {
    Map<String, String> settings = new LinkedHashMap<>();
    Map<String, Integer> lines = new HashMap<>();
    for (String key : Collections.list(properties.keys())) {
      String value = properties.get(key).toString();
      if (key.startsWith(Deployment.LINE)) {
        lines.put(key.substring(Deployment.LINE.length()), Integer.valueOf(value));
      } else if (!key.startsWith(Deployment.META_PREFIX) && !key.startsWith("service.")) {
        settings.put(key, value);
      }
    }
    // The console's form sends this field; in a file it is a mistake that deserves its message.
    if (!lines.containsKey("name")) {
      settings.remove("name");
    }
    String file = properties.get(Deployment.FILE).toString();
    String error = Objects.toString(properties.get(Deployment.ERROR), "");
    return new ControllerConfig(
        type, name, Collections.unmodifiableMap(settings), file, lines, error);
  }
}
