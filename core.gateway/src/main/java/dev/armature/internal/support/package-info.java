/** Small helpers that several of Armature's own bundles need. No part of the promised API. */
@NullMarked
package dev.armature.internal.support;

import org.jspecify.annotations.NullMarked;
