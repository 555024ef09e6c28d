/** What a case will need, and whether the machine has it. */
@Internal
@NullMarked
package twoscale.run.memory;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
