package dev.armature.deploy.jars;

import dev.armature.api.DeviceException;
import dev.armature.deploy.folder.FileChangeHandler;
import dev.armature.deploy.folder.FileName;
import dev.armature.deploy.folder.Rejections;
import dev.armature.deploy.jars.InstalledJar.Kind;
import dev.armature.internal.gateway.JarView;
import dev.armature.internal.hosting.HostedBundles;
import dev.armature.internal.settings.AtomicFile;
import dev.armature.internal.settings.Folders;
import dev.armature.internal.settings.Values;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Acts on changes of the deploy folder's jars. Thread-safe. */
public final class JarFiles implements FileChangeHandler {
  private static final Logger LOG = LoggerFactory.getLogger(JarFiles.class);

  // A zip ends with its own directory, so one that has it is complete and needs little wait.
  private static final Duration WHOLE = Duration.ofMillis(20);
  private static final Duration GONE = Duration.ofMillis(200);
  private static final Duration CUT_SHORT = Duration.ofSeconds(1);

  private final JarLock lock = new JarLock();
  private final Path scratch;
  private final Path folder;
  private final Path data;
  private final ShippedJars shipped;
  private final LastGoodJars lastGood;
  private final TypeOwners owners;
  private final InstalledJars jars;
  private final JarVersionSelector selector;
  private final JarReport report;

  /** Takes over the bundles that an earlier run of this bundle left, and starts nothing. */
  public JarFiles(
      BundleContext context,
      ServiceComponentRuntime components,
      HostedBundles host,
      Rejections rejections,
      Path home) {
    scratch = context.getDataFile("").toPath();
    folder = home.resolve("deploy");
    data = home.resolve("data");
    shipped = new ShippedJars(Path.of(context.getProperty("armature.install")), data);
    lastGood = new LastGoodJars(data);
    owners = new TypeOwners(data);
    BundleInstaller bundles = new BundleInstaller(context, host, lock);
    jars = new InstalledJars(bundles, rejections, lastGood);
    BundleStartCheck startCheck = new BundleStartCheck(context, bundles, components, host, folder);
    JarStarter starter = new JarStarter(jars, bundles, startCheck, owners, lastGood);
    selector = new JarVersionSelector(lock, starter);
    report = new JarReport(starter, host, shipped);
    synchronized (lock) {
      jars.adopt(scratch);
    }
  }

  public JarReport report() {
    return report;
  }

  /**
   * Starts the shipped drivers and the last good copies. The folder's jars then come as if they
   * were copied in now, and have to pass the same checks against these.
   */
  public void installKnownGood() throws IOException {
    synchronized (lock) {
      jars.running.stream()
          .filter(each -> !each.isShipped() && Files.notExists(folder.resolve(each.file)))
          .forEach(each -> jars.remove(each.file));
      shipped.inUse().forEach(file -> offer(file, shipped.path(file)));
      for (Path kept : lastGood.all()) {
        String file = kept.getFileName().toString();
        if (Files.notExists(folder.resolve(file))) {
          lastGood.forget(file);
        } else if (jars.runningOf(file).isEmpty()) {
          offer(file, kept);
        }
      }
      if (owners.isEmpty()) {
        offerNewBundles();
      }
      List<InstalledJar> overwritten =
          jars.waiting.stream()
              .filter(each -> !each.isShipped())
              .filter(each -> lastGood.differs(each.file, folder.resolve(each.file)))
              .toList();
      selector.awaitSettled();
      selector.awaitStarts(overwritten);
    }
  }

  /** In a new home no bundle has a type yet, so other vendors' compete with the shipped ones. */
  private void offerNewBundles() throws IOException {
    for (Path jar : jarsIn(folder)) {
      String file = jar.getFileName().toString();
      try {
        JarInfo info = JarInfo.inspect(jar);
        if (info.kind() != Kind.APPLICATION
            && jars.all()
                .noneMatch(
                    each -> each.file.equals(file) || each.name().equals(info.symbolicName()))) {
          offer(file, jar);
        }
      } catch (BadJarException e) {
        LOG.debug("{} is left to the first pass, which rejects it", file, e);
      }
    }
  }

  /** Waits until every jar has had its turn. Slow ones may still be starting. */
  public void awaitSettled() {
    synchronized (lock) {
      selector.awaitSettled();
    }
  }

  /** Gives slow jars a last moment before the gateway says that it is ready. */
  public void finishStart() {
    synchronized (lock) {
      selector.finishStart();
    }
  }

  /** Starts the drivers that another home's gateway would use, and none of its applications. */
  public void installDriversOnly(Path deploy) throws IOException {
    Path itsData = deploy.normalize().resolveSibling("data");
    synchronized (lock) {
      if (!jarsIn(deploy).isEmpty()) {
        jars.all().toList().forEach(jars::discard);
        owners.read(itsData);
        new ShippedJars(shipped.installation(), itsData)
            .inUse()
            .forEach(file -> offer(file, shipped.path(file)));
        jarsIn(deploy).forEach(jar -> offer(jar.getFileName().toString(), jar));
        jars.waiting.stream().filter(each -> each.kind == Kind.APPLICATION).forEach(jars::discard);
      }
      selector.awaitSettled();
      selector.awaitStarts(jars.waiting);
    }
  }

  /** Ends the starts that are under way. The bundles go on. */
  public void close() {
    lock.close();
  }

  private static List<Path> jarsIn(Path folder) throws IOException {
    return Folders.list(folder).stream().filter(JarFiles::isJar).toList();
  }

  static boolean isJar(Path file) {
    return FileName.of(file.getFileName().toString()) instanceof FileName.Jar;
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
    synchronized (lock) {
      for (Path each : files) {
        String file = each.getFileName().toString();
        if (Files.exists(each)) {
          offer(file, each);
        } else {
          jars.remove(file);
        }
      }
      selector.settle();
    }
  }

  private void offer(String file, Path jar) {
    try {
      // Touching a jar, or copying the same one again, must not stop a motor.
      if (!jars.has(file, jar)) {
        jars.withdrawWaiting(file, List.of());
        install(file, spool(jar));
      }
    } catch (BadJarException e) {
      jars.reject(file, e);
    } catch (IOException e) {
      String why = "It cannot be read (" + e + "). Check its permissions, and the disk.";
      jars.reject(file, new BadJarException(why));
    }
  }

  private InstalledJar install(String file, Path content) throws IOException, BadJarException {
    try {
      return jars.offer(file, content);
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
    synchronized (lock) {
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
        selector.awaitSettled();
      }
    }
  }

  /** Takes a listed jar out of use for good. */
  public void remove(String file) throws IOException {
    synchronized (lock) {
      refuseIfUnknown(file);
      Path path = folder.resolve(file);
      if (file.startsWith(JarView.SHIPPED)) {
        shipped.remove(file);
      } else if (Files.exists(path)) {
        try {
          AtomicFile.copy(path, data.resolve("removed").resolve(file));
        } catch (IOException e) {
          LOG.warn("No copy of {} is kept: {}", file, e.toString());
        }
        Files.delete(path);
      }
      jars.remove(file);
      selector.awaitSettled();
    }
  }

  /** Puts back a listed jar's earlier copy, or a shipped driver that was removed. */
  public void rollBack(String file) throws IOException {
    synchronized (lock) {
      refuseIfUnknown(file);
      Path target = folder.resolve(file);
      Optional<Path> before = lastGood.before(file, jars);
      if (shipped.removed().containsKey(file)) {
        shipped.restore(file);
        offer(file, shipped.path(file));
      } else if (before.isEmpty() || file.startsWith(JarView.SHIPPED)) {
        throw new DeviceException(
            DeviceException.Reason.REFUSED,
            "No earlier copy of " + file + " is kept. Upload the jar that you want.");
      } else if (jars.refusals.containsKey(file)) {
        AtomicFile.copy(before.get(), target);
        offer(file, target);
      } else {
        try {
          accept(spool(before.get()), target);
        } catch (BadJarException e) {
          throw refusal(file, e);
        }
      }
      selector.awaitSettled();
      selector.awaitStarts(jars.all().filter(each -> each.file.equals(file)).toList());
    }
  }

  private void refuseIfUnknown(String file) {
    if (report.views().stream().noneMatch(each -> each.file().equals(file))) {
      throw new DeviceException(
          DeviceException.Reason.UNKNOWN, "There is no jar " + Values.quote(file) + ".");
    }
  }

  private Path spool(Path jar) throws IOException, BadJarException {
    try (InputStream in = Files.newInputStream(jar)) {
      return spool(in);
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
