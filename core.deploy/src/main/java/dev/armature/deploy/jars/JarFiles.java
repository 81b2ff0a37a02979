package dev.armature.deploy.jars;

import dev.armature.api.DeviceException;
import dev.armature.deploy.folder.FileChangeHandler;
import dev.armature.deploy.folder.FileName;
import dev.armature.deploy.folder.Rejections;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.settings.AtomicFile;
import dev.armature.internal.settings.Folders;
import dev.armature.internal.settings.Values;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Acts on changes of the deploy folder's jars. All but {@link #receive} is for one thread. */
public final class JarFiles implements FileChangeHandler {
  /** Comes before the name of a jar that is part of the installation. */
  static final String SHIPPED = "drivers/";

  private static final Logger LOG = LoggerFactory.getLogger(JarFiles.class);

  // A zip ends with its own directory, so one that has it is complete and needs little wait.
  private static final Duration WHOLE = Duration.ofMillis(20);
  private static final Duration GONE = Duration.ofMillis(200);
  private static final Duration CUT_SHORT = Duration.ofSeconds(1);

  private final Path scratch;
  private final BundleInstaller bundles;
  private final LastGoodJars lastGood;
  private final JarVersionSelector selector;

  /** Keeps the copies to fall back on in the folder {@code lastGood}. */
  public JarFiles(
      BundleContext context,
      ServiceComponentRuntime components,
      Gateway gateway,
      Rejections rejections,
      Path lastGood) {
    this.scratch = context.getDataFile("").toPath();
    this.bundles = new BundleInstaller(context);
    this.lastGood = new LastGoodJars(lastGood);
    this.selector =
        new JarVersionSelector(
            bundles,
            new BundleStartCheck(context, bundles, components, gateway),
            rejections,
            this.lastGood);
  }

  /** Installs the shipped drivers, in place of whatever an earlier run of this bundle left. */
  public void installShipped(Path drivers) throws IOException {
    bundles.deployed().forEach(bundles::uninstall);
    for (Path jar : jarsIn(drivers)) {
      offer(SHIPPED + jar.getFileName(), jar);
    }
    selector.settle();
  }

  /** After the first pass, starts the last good copy of each jar that has not started. */
  public void fallBack(Path folder) {
    List<Path> broken = new ArrayList<>();
    for (Path kept : lastGood.all()) {
      String file = kept.getFileName().toString();
      if (Files.notExists(folder.resolve(file))) {
        lastGood.forget(file);
      } else if (!selector.runs(file)) {
        offer(file, kept);
        broken.add(folder.resolve(file));
      }
    }
    if (!broken.isEmpty()) {
      selector.settle();
      // As if they were copied over now: each is rejected again, or waits for what it lacks.
      changed(broken);
    }
  }

  /** Once there are controllers, rolls back each new driver that cannot open its own. */
  public void verifyDrivers(Path folder) {
    if (!selector.verifyDrivers()) {
      fallBack(folder);
    }
  }

  /** Starts the drivers of a folder, and none of its applications. */
  public void installDriversOnly(Path folder) throws IOException {
    for (Path jar : jarsIn(folder)) {
      offer(jar.getFileName().toString(), jar);
    }
    selector.dropApplications();
    selector.settle();
  }

  private List<Path> jarsIn(Path folder) throws IOException {
    return Folders.list(folder).stream()
        .filter(each -> handles(FileName.of(each.getFileName().toString())))
        .toList();
  }

  @Override
  public boolean handles(FileName name) {
    return name instanceof FileName.Jar;
  }

  @Override
  public Duration settleTime(Path file) {
    if (!Files.exists(file)) {
      return GONE;
    }
    return JarInfo.seemsWhole(file) ? WHOLE : CUT_SHORT;
  }

  @Override
  public void changed(List<Path> files) {
    for (Path each : files) {
      String file = each.getFileName().toString();
      if (Files.exists(each)) {
        offer(file, each);
      } else {
        selector.remove(file);
      }
    }
    selector.settle();
  }

  private void offer(String file, Path jar) {
    selector.withdrawWaiting(file);
    try {
      // Touching a jar, or copying the same one again, must not stop a motor.
      if (!selector.runs(file, jar)) {
        try (InputStream in = Files.newInputStream(jar)) {
          install(file, spool(in));
        }
      }
    } catch (BadJarException e) {
      selector.reject(file, e);
    } catch (IOException e) {
      selector.reject(
          file,
          new BadJarException(
              "It cannot be read (" + e + "). Check its permissions, and the disk."));
    }
  }

  private InstalledJar install(String file, Path content) throws IOException, BadJarException {
    try {
      return selector.offer(file, content);
    } catch (IOException | BadJarException e) {
      delete(content);
      throw e;
    }
  }

  /**
   * Takes in an upload, on the caller's thread, and returns the private copy for {@link #accept}.
   */
  public Path receive(String file, InputStream jar) throws IOException {
    if (!file.matches("[A-Za-z0-9][A-Za-z0-9 ()_.+-]{0,150}") || !handles(FileName.of(file))) {
      throw new DeviceException(
          DeviceException.Reason.INVALID,
          Values.quote(file)
              + " is no name for a jar. Use letters, digits, dots and hyphens, ending in .jar.");
    }
    try {
      return spool(jar);
    } catch (BadJarException e) {
      throw refusal(file, e);
    }
  }

  /** Tries an upload, and puts it in the deploy folder only if it starts. */
  public void accept(Path content, Path target) throws IOException {
    String file = target.getFileName().toString();
    try {
      selector.startOrDiscard(install(file, content));
      try {
        AtomicFile.copy(content, target);
      } catch (IOException e) {
        changed(List.of(target));
        throw e;
      }
    } catch (BadJarException e) {
      throw refusal(file, e);
    } finally {
      selector.settle();
    }
  }

  private Path spool(InputStream jar) throws IOException, BadJarException {
    Path content = Files.createTempFile(scratch, "", "");
    try {
      JarInfo.spool(jar, content);
      return content;
    } catch (IOException | BadJarException e) {
      delete(content);
      throw e;
    }
  }

  private static DeviceException refusal(String file, BadJarException unusable) {
    LOG.warn("The upload {} was refused. {}", file, unusable.why());
    return new DeviceException(
        DeviceException.Reason.INVALID, file + " was not installed. " + unusable.why());
  }

  static void delete(Path content) {
    try {
      Files.deleteIfExists(content);
    } catch (IOException e) {
      LOG.debug("{} stays until the next start", content, e);
    }
  }
}
