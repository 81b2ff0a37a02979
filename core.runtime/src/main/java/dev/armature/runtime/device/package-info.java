/**
 * What decides whether a shaft may move. Unless a method says otherwise, call it under the safety
 * lock.
 */
@NullMarked
package dev.armature.runtime.device;

import org.jspecify.annotations.NullMarked;
