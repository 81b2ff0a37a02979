/** The stops that are owed to boards, whatever has become of their settings files and drivers. */
@NullMarked
package dev.armature.runtime.ledger;

import org.jspecify.annotations.NullMarked;
