package dev.armature.internal.support;

/** Makes the gateway's threads. */
public final class Threads {
  private Threads() {}

  /** Returns a thread that is not yet started, and keeps no process alive. */
  public static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    // Inherited from whoever happens to start the thread, a loader could outlive its bundle.
    thread.setContextClassLoader(Threads.class.getClassLoader());
    return thread;
  }
}
