package dev.armature.deploy;

import static dev.armature.api.DeviceException.Reason.BUSY;
import static dev.armature.api.DeviceException.Reason.INVALID;

import dev.armature.api.DeviceException;
import dev.armature.deploy.controllers.ConfigAdminMirror;
import dev.armature.deploy.controllers.ControllerFiles;
import dev.armature.deploy.controllers.FormEditor;
import dev.armature.deploy.controllers.SettingsEditor;
import dev.armature.deploy.folder.FileName.Controller;
import dev.armature.deploy.folder.FolderEvents;
import dev.armature.deploy.folder.Rejections;
import dev.armature.deploy.folder.WatcherThread;
import dev.armature.deploy.jars.JarFiles;
import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.gateway.GatewayListener;
import dev.armature.internal.gateway.JarView;
import dev.armature.internal.gateway.Safeguard;
import dev.armature.internal.gateway.SettingsProblem;
import dev.armature.internal.gateway.SettingsReport;
import dev.armature.internal.hosting.Configurator;
import dev.armature.internal.hosting.HostedBundles;
import dev.armature.internal.settings.AtomicFile;
import dev.armature.internal.settings.Values;
import dev.armature.internal.support.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.spi.ToolProvider;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.SynchronousConfigurationListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches the deploy folder. It registers itself once its first pass is done, which the launcher
 * waits for. When it stops, bundles and controllers keep running.
 */
@Component(service = {})
public final class DeployFolder implements Deployment {
  private static final Logger LOG = LoggerFactory.getLogger(DeployFolder.class);
  private static final int APPLY_LIMIT_SECONDS = 20;

  private final BundleContext context;
  private final Gateway gateway;
  private final Configurator runtime;
  private final Path folder;
  private final Rejections rejections = new Rejections();
  private final Queue<ServiceRegistration<?>> services = new ConcurrentLinkedQueue<>();
  private final JarFiles jars;
  private final WatcherThread jarThread;
  private final ConfigAdminMirror mirror;
  private final ControllerFiles files;
  private final WatcherThread settingsThread;
  private final SettingsEditor editor;
  private final FormEditor forms;
  private final Thread events;

  /** Starts no work: {@link #activate} does. */
  @Activate
  public DeployFolder(
      BundleContext context,
      @Reference Gateway gateway,
      @Reference Configurator runtime,
      @Reference HostedBundles host,
      @Reference ConfigurationAdmin admin,
      @Reference ServiceComponentRuntime components) {
    this.context = context;
    this.gateway = gateway;
    this.runtime = runtime;
    Path home = Path.of(context.getProperty("armature.home"));
    folder = home.resolve("deploy");
    jars = new JarFiles(context, components, host, rejections, home);
    jarThread = new WatcherThread("armature-deploy-jars", folder, jars);
    mirror = new ConfigAdminMirror(admin);
    files = new ControllerFiles(folder, gateway, runtime, mirror, rejections);
    settingsThread = new WatcherThread("armature-deploy-settings", folder, files);
    editor = new SettingsEditor(files, home.resolve("data/removed"), settingsThread::wrote);
    forms = new FormEditor(files, editor);
    events = Threads.daemon("armature-deploy-events", new FolderEvents(folder, this::checkSoon));
  }

  @Activate
  void activate() {
    boolean onlyChecks = Boolean.parseBoolean(context.getProperty("armature.check"));
    jarThread.later(onlyChecks ? this::offerCheck : this::begin);
  }

  @Deactivate
  void deactivate() {
    events.interrupt();
    jars.close();
    jarThread.close();
    settingsThread.close();
    services.forEach(ServiceRegistration::unregister);
  }

  /** Jars come first, so that no controller opens on a driver that is about to be replaced. */
  private void begin() {
    try {
      jars.installKnownGood();
      jarThread.begin();
      jars.awaitSettled();
      await(settingsThread.call(this::beginSettings));
    } catch (IOException e) {
      LOG.error("{} cannot be read: {}. Check its permissions.", folder, e.toString());
    }
    jars.finishStart();
    register(Safeguard.class, jars.report(), Map.of(Safeguard.NAME, "deploy folder"));
    events.start();
    register(Deployment.class, this, Map.of("armature.deploy", "ready"));
  }

  private CompletableFuture<Void> beginSettings() throws IOException {
    register(SynchronousConfigurationListener.class, this::configurationChanged, Map.of());
    register(GatewayListener.class, this::gatewayChanged, Map.of());
    settingsThread.begin();
    AtomicFile.sweep(folder);
    return files.finishFirstPass();
  }

  /** Returns whether the runtime made a change in time. Never call it on the settings thread. */
  private static boolean await(CompletableFuture<Void> change) {
    return change
        .handle((none, failure) -> failure == null)
        .completeOnTimeout(false, APPLY_LIMIT_SECONDS, TimeUnit.SECONDS)
        .join();
  }

  private void offerCheck() throws IOException {
    jars.installKnownGood();
    jars.finishStart();
    register(ToolProvider.class, new CheckTool(gateway, jars), Map.of("armature.tool", "check"));
  }

  private <T> void register(Class<T> type, T service, Map<String, String> properties) {
    services.add(context.registerService(type, service, FrameworkUtil.asDictionary(properties)));
  }

  private void checkSoon() {
    jarThread.checkSoon();
    settingsThread.checkSoon();
  }

  private void configurationChanged(ConfigurationEvent event) {
    String factory = String.valueOf(event.getFactoryPid());
    String type = factory.startsWith(PID_PREFIX) ? factory.substring(PID_PREFIX.length()) : "";
    // This runs on the thread that made the change, so one on the settings thread is our own.
    if (Controller.isType(type)
        && event.getType() != ConfigurationEvent.CM_LOCATION_CHANGED
        && !settingsThread.isCurrentThread()) {
      try {
        // Read now, before the settings thread can overwrite them.
        String pid = event.getPid();
        Optional<Map<String, String>> settings = mirror.settings(pid);
        if (mirror.isSaved(pid)) {
          // The console fails if its copy of a new controller is deleted before it has answered.
          CompletableFuture.delayedExecutor(pid.contains("~") ? 0 : 5, TimeUnit.SECONDS)
              .execute(() -> settingsThread.later(() -> editor.showFile(pid)));
        } else {
          settingsThread.later(() -> editor.writeBack(type, pid, settings));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void gatewayChanged(GatewayEvent event) {
    if (event instanceof GatewayEvent.DriversChanged) {
      settingsThread.later(files::driversChanged);
    }
  }

  @Override
  public List<Rejection> rejections() {
    return jars.report().withFaults(rejections.all());
  }

  @Override
  public void save(String type, String name, Map<String, String> settings) throws IOException {
    if (!Controller.isName(name)) {
      throw new DeviceException(
          INVALID, Values.quote(name) + " cannot name a controller. " + Controller.NAME_RULE);
    }
    SettingsReport report = check(type, name, settings);
    awaitEdit(name, settingsThread.call(() -> editor.save(type, name, report.given())));
  }

  @Override
  public void saveForm(String type, String pid, Map<String, Object> form) throws IOException {
    if (Controller.isType(type)) {
      FormEditor.Edit edit = settingsThread.call(() -> forms.read(type, pid, form));
      if (gateway.drivers().stream().anyMatch(driver -> driver.type().equals(type))) {
        check(type, edit.controller().name(), edit.settings());
      }
      var unused = settingsThread.call(() -> forms.save(type, pid, form));
    }
  }

  @Override
  public void deleteForm(String pid) throws IOException {
    var unused = settingsThread.call(() -> forms.delete(pid));
  }

  /** Runs the driver's code, which must not hold up the settings thread. */
  private SettingsReport check(String type, String name, Map<String, String> settings) {
    SettingsReport report = gateway.check(type, name, settings);
    List<String> problems = report.problems().stream().map(SettingsProblem::message).toList();
    if (!problems.isEmpty()) {
      throw new DeviceException(INVALID, String.join(" ", problems));
    }
    Optional<String> clash = runtime.clash(type, name, report);
    if (clash.isPresent()) {
      throw new DeviceException(INVALID, clash.get());
    }
    return report;
  }

  @Override
  public void delete(String name) throws IOException {
    awaitEdit(name, settingsThread.call(() -> editor.delete(name)));
  }

  private static void awaitEdit(String name, CompletableFuture<Void> change) {
    if (!await(change)) {
      throw new DeviceException(
          BUSY, "The file is changed, but " + name + " has not followed yet. Watch its state.");
    }
  }

  @Override
  public void install(String fileName, InputStream jar) throws IOException {
    Path content = jars.receive(fileName, jar);
    Path target = folder.resolve(fileName);
    jars.accept(content, target);
    jarThread.later(() -> jarThread.wrote(target));
  }

  @Override
  public List<JarView> jars() {
    return jars.report().views();
  }

  @Override
  public void removeJar(String file) throws IOException {
    jars.remove(file);
  }

  @Override
  public void rollBack(String file) throws IOException {
    jars.rollBack(file);
  }
}
