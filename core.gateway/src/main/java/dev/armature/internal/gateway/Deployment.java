package dev.armature.internal.gateway;

import dev.armature.api.DeviceException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/** The deploy folder. A refusal is a {@link DeviceException}. */
@ProviderType
public interface Deployment {
  /** Factory configurations have this before their type as their factory PID. */
  String PID_PREFIX = "armature.";

  /** The field of a configuration that tells which state of its file it shows. */
  String REVISION = ".revision";

  /**
   * A file in the deploy folder that is not in use.
   *
   * @param message the cause and the remedy
   */
  record Rejection(String file, String message) {}

  /** Returns the jars that cannot be used, and the files whose names are nearly right. */
  List<Rejection> rejections();

  /**
   * Checks settings, and writes them as the controller's whole settings, keeping the file's
   * comments. Returns once the runtime has them.
   */
  void save(String type, String name, Map<String, String> settings) throws IOException;

  /**
   * Checks and saves a form of the console's Configuration page, just before the console stores it
   * under this PID. Refuses one whose file has changed since it was opened.
   *
   * @param form gets a mark, so that it is not saved a second time
   */
  void saveForm(String type, String pid, Map<String, Object> form) throws IOException;

  /** Removes a controller's file, just before the console deletes its configuration. */
  void deleteForm(String pid) throws IOException;

  /** Removes a controller's settings file, and returns once the controller is gone. */
  void delete(String name) throws IOException;

  /** Checks a jar and puts it in the deploy folder, and returns once it has started. */
  void install(String fileName, InputStream jar) throws IOException;

  /** Returns every shipped driver and every jar of the deploy folder, by file. Does not block. */
  List<JarView> jars();

  /**
   * Takes a jar out of use for good, and ends its motion. A file of the deploy folder moves to
   * {@code data/removed}. Throws {@code UNKNOWN} unless {@link #jars} lists the file.
   */
  void removeJar(String file) throws IOException;

  /**
   * Puts back the last copy of a jar that worked before its present content, and returns once that
   * has started. Throws {@code REFUSED} if {@link JarView#rollBackTo} is empty.
   */
  void rollBack(String file) throws IOException;
}
