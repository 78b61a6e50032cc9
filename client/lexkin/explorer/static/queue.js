// The review queue. Keys wait their turn, so each applies to the concept that the last one led to.
import { change, fetchPage, undoMine } from "./changes.js";
import { leave, say, sayDone, sayRefusal } from "./telling.js";

const PREFETCHED = 3;
const REFILL_AT = 20; // concepts that are left
const ARROWS = { ArrowRight: "s", ArrowLeft: "b" };

const [root, stage, end, nearby] = ["queue", "stage", "end", "nearby"].map((id) => document.getElementById(id));
const itemOf = ([id, label]) => ({ id, label, status: "proposed" });
const queue = JSON.parse(root.dataset.queue).map(itemOf);
const cards = new Map(); // promises, by id
const pressed = [];
let place = Number(root.dataset.place);
let hasMore = "more" in root.dataset;
let refilling = null;

/** The address of a place. It counts only the concepts that a new page would list before it. */
function address(at) {
  const query = new URLSearchParams(location.search);
  query.set("skip", queue.slice(0, at).filter(({ status }) => status === "proposed").length);
  if (queue[at]) query.set("at", queue[at].id);
  else query.delete("at");
  return `/review?${query}`;
}

/** A concept's card, or null if the concept is no more. */
function cardOf({ id }) {
  if (!cards.has(id)) {
    const card = fetchPage(`/review/card?${new URLSearchParams({ concept: id })}`).then(
      (page) => page.getElementById("card"),
      (refusal) => {
        if ([400, 404].includes(refusal.status)) return null;
        cards.delete(id);
        throw refusal;
      },
    );
    cards.set(id, card);
  }
  return cards.get(id);
}

function refill() {
  // It starts a little back, since colleagues may have shortened the queue.
  refilling ??= fetchPage(address(Math.max(0, queue.length - REFILL_AT)))
    .then((page) => {
      const { dataset } = page.getElementById("queue");
      const known = new Set(queue.map(({ id }) => id));
      const added = JSON.parse(dataset.queue).filter(([id]) => !known.has(id));
      queue.push(...added.map(itemOf));
      hasMore = "more" in dataset && added.length > 0;
    })
    .finally(() => (refilling = null));
  return refilling;
}

async function prefetch() {
  try {
    // One by one, so that a write never waits behind several.
    for (const item of queue.slice(place + 1, place + 1 + PREFETCHED)) await cardOf(item);
    if (hasMore && queue.length - place < REFILL_AT) await refill();
  } catch {
    // The key that needs the card asks again, and tells of the failure.
  }
}

function mark() {
  history.replaceState(null, "", address(place));
  const first = Math.max(0, place - 4);
  nearby.replaceChildren(
    ...queue.slice(first, first + 14).map((item, offset) => {
      const [line, link] = ["li", "a"].map((name) => document.createElement(name));
      Object.assign(link, { textContent: item.label, href: address(first + offset), dir: "auto" });
      if (first + offset === place) link.ariaCurrent = "true";
      line.className = item.status;
      line.append(link);
      return line;
    }),
  );
}

/** Show the concept at a place. With `passing`, those that were decided meanwhile are left out. */
async function show(at, passing = false) {
  if (at >= queue.length && hasMore) await refill();
  const item = queue[at];
  const card = item && (await cardOf(item));
  const isGone = item && (card?.dataset.id !== item.id || (passing && card.dataset.status !== item.status));
  if (isGone) {
    queue.splice(at, 1);
    return show(at, passing);
  }
  place = at;
  if (item) item.status = card.dataset.status;
  stage.replaceChildren(...(card ? [card] : []));
  end.hidden = !!item;
  const { top, bottom } = stage.getBoundingClientRect();
  if (top < 0 || bottom > document.getElementById("foot").offsetTop) stage.scrollIntoView();
  mark();
}

const current = () => (queue[place] ? `now “${queue[place].label}”` : "that was the last");

function tell({ revision, notices }, ...more) {
  sayDone({ revision, notices: [...notices, ...more] });
}

async function judge(route, item) {
  const writing = change(route, { concept: item.id, seen: item.status }, [item.id, item.label]);
  // The next card is shown while the write is under way.
  const [written, shown] = await Promise.allSettled([writing, show(place + 1, true)]);
  if (written.status === "rejected") {
    if (written.reason.status === 409) cards.delete(item.id);
    await show(queue.indexOf(item));
    throw written.reason;
  }
  item.status = `${route}ed`;
  cards.delete(item.id);
  mark();
  if (shown.status === "rejected") throw shown.reason;
  say([written.value.revision?.summary ?? `“${item.label}” stays ${item.status}`, ...written.value.notices, current()]);
}

async function take(digit, item) {
  const offer = stage.querySelector(`[data-key="${digit}"]`);
  if (!offer) return say(`there is no suggestion ${digit}`);
  const { relation, other, otherId } = offer.dataset;
  const [concept, about] = [item.id, [item.id, item.label]];
  const field = relation === "synonym" ? "admitted" : "broader";
  const isMerger = relation === "synonym" && otherId;
  // A list that was seen empty is merged with what the concept has, so this only adds.
  const done = await (isMerger
    ? change("merge", { concept, into: otherId }, about)
    : change("edit", { concept, [field]: [otherId || other], seen: { [field]: [] } }, about));
  const offers = stage.querySelector(".columns");
  cards.clear();
  item.status = "accepted";
  await show(isMerger ? place + 1 : place, isMerger);
  if (queue[place] !== item) return tell(done, current());
  // The other suggestions keep their digits, since the next key may be on its way.
  offer.disabled = true;
  stage.querySelector(".columns").replaceWith(offers);
  const taken = relation === "synonym" ? "is now also called" : "is now under";
  say([`“${item.label}” is accepted, and ${taken} “${other}”`, ...done.notices, "Accept goes on to the next"]);
}

async function undo() {
  const done = await undoMine();
  if (!done) return say("you have made no change in this tab that is left to undo");
  tell(done); // the card may take a moment, or fail to come
  cards.clear();
  let at = done.about ? queue.findIndex(({ id }) => id === done.about[0]) : place;
  if (at < 0) queue.splice((at = place), 0, itemOf(done.about));
  await show(at);
  tell(done, current());
}

async function move(at, passing, ...words) {
  await show(at, passing);
  say([...words, current()]);
}

async function obey(key) {
  const item = queue[place];
  if (key === "u") return undo();
  if (key === "b") return move(Math.max(0, place - 1), false);
  if (!item) return say("the queue is at its end");
  if (key === "s") return move(place + 1, true, `skipped “${item.label}”`);
  if (key === "a" || key === "r") return judge(key === "a" ? "accept" : "reject", item);
  if (key !== "e") return take(key, item);
  pressed.length = 1; // what follows was meant for the editor
  const query = new URLSearchParams({ id: item.id });
  leave(`/concept?${query}#${new URLSearchParams({ queue: location.search })}`, null);
}

async function press(key) {
  if (pressed.push(key) > 1) return;
  root.ariaBusy = "true";
  try {
    for (; pressed.length; pressed.shift()) await obey(pressed[0]);
  } catch (refusal) {
    // They were meant for other concepts than the one that is still shown.
    sayRefusal(refusal, pressed.length > 1 && "the keys that followed were not used");
    pressed.length = 0;
  }
  root.ariaBusy = null;
  prefetch();
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select")) return;
  const key = ARROWS[event.key] ?? event.key.toLowerCase();
  const canWrite = document.querySelector("[data-key=a]");
  if (!(canWrite ? /^[arsbeu0-9]$/ : /^[sb]$/).test(key)) return;
  event.preventDefault();
  if (!event.repeat) press(key);
});
document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-key]");
  if (button) press(button.dataset.key);
});
addEventListener("beforeunload", (event) => {
  if (pressed.some((key) => /[aru0-9]/.test(key))) event.preventDefault();
});
// The browser's Back button may bring back a page whose cards are out of date.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

if (queue[place]) {
  cards.set(queue[place].id, Promise.resolve(document.getElementById("card")));
  queue[place].status = document.getElementById("card").dataset.status;
}
mark();
stage.focus({ preventScroll: true });
prefetch();
