// How long the sweep waits, and why. All are in milliseconds. The script in each page has its own, in `in-page/`.

// In real time

/** Between two looks at a page that is still changing. */
export const PAUSE_MS = 10
/** What no request or timer shows, such as a socket's message, gets this long before the last look. */
export const LAST_PAUSE_MS = 60
/** A framework may send a call some frames after it has drawn the page. */
export const LATE_CALL_MS = 100
/** The flow is held for this long where the clean run had made the call by now. */
export const EXPECTED_CALL_MS = 3000
/** A page that waits for a synchronous request cannot be looked at. */
export const BLOCKED_MS = 3000
/** For a flow to say what it waited for, once its page is closed. */
export const STOPPING_MS = 1000
/** An action that takes longer while a reply is held is taken to need that reply. */
export const ACTION_MS = 2000
/** A request that takes longer is taken for a long poll. */
export const LINGER_MS = 5000
/** So is one that is held for this long, and sent again at once, three times over. */
export const HELD_MS = 300
/** A fault answers a long poll within this time, and a server does not. */
export const GRACE_MS = 150

// By the page's clock, which is skipped

/** A spinner, a debounced call or a person's second click comes within this time. */
export const MOMENT_MS = 1000
/**
 * The clock skips to the page's next timer, but at least this far. The steps grow while nothing is called. None is as
 * long as the client's default timeout.
 */
export const STEPS_MS = [1, 250, 250, 400, 1500, 4000, 8000, 20_000]
/** Short enough to see a toast that an animation shows and hides. */
export const ANIMATION_STEP_MS = 200
/** Longer than the longest wait of TanStack Query's back-off. */
export const IDLE_MS = 33_000
/** Between the looks at a page that never rests. */
export const RESTLESS_MS = [0, 0, 1000, 0, 4000, 0]
/** Between the looks that show what changes on a healthy page with time alone. */
export const LATER_MS = [5000, 60_000, 60_000]
/** A page may keep a poll's old data for this long, and say nothing. */
export const OLD_DATA_MS = 60_000
/** A page that waits this long before it reloads is trying again, and can be read meanwhile. */
export const PATIENT_MS = 10_000
/** A healthy page that calls this often is asking again as soon as it has its reply. */
export const AT_ONCE_MS = 100
/** Calls that come faster are a storm. It is a little under a second, so that a poll of once a second is never one by chance. */
export const STORM_GAP_MS = 950
