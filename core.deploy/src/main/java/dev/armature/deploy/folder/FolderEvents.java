package dev.armature.deploy.folder;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Passes on the system's change events, so that a {@link WatcherThread} need not wait to poll. */
public record FolderEvents(Path folder, Runnable listener) implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(FolderEvents.class);

  /** Runs until the thread is interrupted. */
  @Override
  public void run() {
    try (WatchService service = folder.getFileSystem().newWatchService()) {
      WatchKey key = folder.register(service, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY);
      while (key.reset()) {
        listener.run();
        service.take().pollEvents();
      }
      LOG.info(
          "{} was removed. Changes in a new one take up to two seconds to be noticed.", folder);
    } catch (IOException e) {
      LOG.info("Changes in {} take up to two seconds to be noticed: {}", folder, e.toString());
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }
}
