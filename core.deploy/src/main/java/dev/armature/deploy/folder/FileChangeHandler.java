package dev.armature.deploy.folder;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Acts on one kind of file. Every call comes on its {@link WatcherThread}'s thread. */
public interface FileChangeHandler {
  /** Returns whether files of this name are this handler's. */
  boolean handles(FileName name);

  /** Returns how long a file must stay unchanged, or absent, before it is acted on. */
  Duration settleTime(Path file);

  /** Acts on files that have come, changed or gone, the oldest first. */
  void changed(List<Path> files);
}
