/** Admits clients' commands and operations, and queues them. */
@NullMarked
package dev.armature.runtime.command;

import org.jspecify.annotations.NullMarked;
