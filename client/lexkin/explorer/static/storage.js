// Values that outlast a reload. They belong to the tab, so two tabs never overwrite each other's.
const corpus = document.getElementById("foot").dataset.corpus;

export function kept(name, otherwise) {
  const key = `lexkin:${corpus}:${name}`;
  let held = otherwise; // all that is left if the browser refuses its storage
  return {
    get value() {
      try {
        return JSON.parse(sessionStorage.getItem(key)) ?? held;
      } catch {
        return held;
      }
    },
    set value(value) {
      try {
        sessionStorage.setItem(key, JSON.stringify(value));
      } catch {
        held = value;
      }
    },
  };
}
