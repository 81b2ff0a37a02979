/**
 * What Armature's own front ends see of the runtime. No part of the promised API: it changes with
 * the bundles that use it.
 */
@NullMarked
package dev.armature.internal.gateway;

import org.jspecify.annotations.NullMarked;
