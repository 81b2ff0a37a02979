package dev.armature.deploy.jars;

import dev.armature.deploy.folder.Rejections;
import dev.armature.deploy.jars.InstalledJar.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The installed copies and the refused files. Changed under the {@link JarLock}; read freely. */
final class InstalledJars {
  private static final Logger LOG = LoggerFactory.getLogger(InstalledJars.class);

  /**
   * Why a file is not used.
   *
   * @param copy its bundle's id; -1, with no name and no version, if it could not be installed
   */
  record Refusal(long copy, String bundle, String version, String message, boolean codeFailed) {}

  /** Those that passed their checks, though a person may have stopped them since. */
  final List<InstalledJar> running = new CopyOnWriteArrayList<>();

  /** Untried, missing a dependency, or outranked. Each is tried again when another jar changes. */
  final List<InstalledJar> waiting = new CopyOnWriteArrayList<>();

  final Map<String, Refusal> refusals = new ConcurrentHashMap<>();

  private final BundleInstaller bundles;
  private final Rejections rejections;
  private final LastGoodJars lastGood;

  InstalledJars(BundleInstaller bundles, Rejections rejections, LastGoodJars lastGood) {
    this.bundles = bundles;
    this.rejections = rejections;
    this.lastGood = lastGood;
  }

  Stream<InstalledJar> all() {
    return Stream.concat(running.stream(), waiting.stream());
  }

  List<InstalledJar> runningOf(String file) {
    return running.stream().filter(each -> each.file.equals(file)).toList();
  }

  /** Returns whether a file's copy that runs, or is being started, has just this content. */
  boolean has(String file, Path content) throws IOException {
    for (InstalledJar each : all().filter(copy -> copy.file.equals(file)).toList()) {
      if ((running.contains(each) || (each.busy && !each.uploading))
          && each.bundle.getState() != Bundle.UNINSTALLED
          && Files.mismatch(each.content, content) < 0) {
        withdrawWaiting(file, List.of(each));
        return true;
      }
    }
    return false;
  }

  /** Checks and installs a jar, which then waits to be tried. */
  InstalledJar offer(String file, Path content) throws IOException, BadJarException {
    JarInfo info = JarInfo.inspect(content);
    // A broken build of a driver may not look like a driver. It must still pass a driver's checks.
    boolean wasDriver =
        all().anyMatch(each -> each.kind == Kind.DRIVER && each.name().equals(info.symbolicName()));
    Bundle bundle = bundles.install(file, content, info);
    InstalledJar copy =
        new InstalledJar(file, content, bundle, wasDriver ? Kind.DRIVER : info.kind());
    waiting.add(copy);
    return copy;
  }

  /** Takes over what ran before this bundle was last started, as it is, and uninstalls the rest. */
  void adopt(Path scratch) {
    for (Bundle each : bundles.deployed()) {
      Path content = scratch.resolve(BundleInstaller.contentName(each));
      try {
        List<String> types = Files.readAllLines(mark(content));
        InstalledJar copy =
            new InstalledJar(
                BundleInstaller.fileName(each), content, each, JarInfo.inspect(content).kind());
        copy.types = types;
        copy.hasRun = true;
        running.add(copy);
      } catch (IOException | BadJarException didNotRun) {
        bundles.uninstall(each);
        JarFiles.delete(content);
      }
    }
  }

  /** This file lists a copy's types, and is there while the copy counts as running. */
  private static Path mark(Path content) {
    return content.resolveSibling(content.getFileName() + ".runs");
  }

  void setRunning(InstalledJar copy) {
    // An earlier copy that starts again says nothing about the file's present content.
    if (!copy.hasRun || !isSuperseded(copy)) {
      withdrawWaiting(copy.file, List.of(copy));
    }
    running.add(copy);
    waiting.remove(copy);
    copy.hasRun = true;
    try {
      Files.write(mark(copy.content), copy.types);
    } catch (IOException e) {
      LOG.debug("{} will be installed anew if this bundle restarts", copy.file, e);
    }
  }

  private boolean isSuperseded(InstalledJar copy) {
    Refusal refusal = refusals.get(copy.file);
    return (refusal != null && refusal.copy() != copy.id())
        || waiting.stream().anyMatch(each -> each.file.equals(copy.file) && each.id() > copy.id());
  }

  void setWaiting(InstalledJar copy) {
    if (running.remove(copy)) {
      waiting.add(copy);
      JarFiles.delete(mark(copy.content));
    }
  }

  /** Forgets what was wrong with a file, and its copies that do not run. */
  void withdrawWaiting(String file, List<InstalledJar> except) {
    rejections.remove(file);
    refusals.remove(file);
    waiting.stream()
        .filter(each -> each.file.equals(file) && !each.uploading && !except.contains(each))
        .forEach(this::discard);
  }

  void remove(String file) {
    withdrawWaiting(file, List.of());
    lastGood.forget(file);
    for (InstalledJar each : runningOf(file)) {
      discard(each);
      LOG.info("{} is gone: stopping {}", file, each.title());
    }
  }

  void reject(InstalledJar copy, BadJarException unusable) {
    reject(copy.file, copy.id(), copy.name(), copy.bundle.getVersion().toString(), unusable);
  }

  void reject(String file, BadJarException unusable) {
    reject(file, -1, "", "", unusable);
  }

  private void reject(
      String file, long id, String bundle, String version, BadJarException unusable) {
    String message = unusable.why();
    for (InstalledJar each : runningOf(file)) {
      String until = LastGoodJars.keeps(each) ? "" : " until the gateway restarts";
      String fate = each.isStoppedByHand() ? "stays stopped" : "goes on";
      message += " Its earlier copy, %s, %s%s.".formatted(each.title(), fate, until);
    }
    refusals.put(file, new Refusal(id, bundle, version, message, id >= 0 && unusable.codeFailed()));
    rejections.add(file, message);
  }

  /** Ends a copy's motion and uninstalls it, without waiting. */
  void discard(InstalledJar copy) {
    if (running.remove(copy) || waiting.remove(copy)) {
      bundles.uninstall(copy.bundle);
      JarFiles.delete(mark(copy.content));
      JarFiles.delete(copy.content);
    }
  }
}
