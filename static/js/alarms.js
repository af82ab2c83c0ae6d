// Makes the elements marked data-alarm hard to miss: in the tab's title, to a screen reader, and by sound.

const SOUND_KEY = "parkett-alarm-sound";
const REPEAT_AFTER = 30_000;

const calmTitle = document.title;
const soundSwitch = document.getElementById("alarm-sound");
let known = [];
let audio = null;
let soundedAt = 0;

function sound() {
  if (localStorage.getItem(SOUND_KEY) !== "on") return;
  soundedAt = Date.now();
  audio ??= new AudioContext();
  if (audio.state === "suspended") audio.resume();
  for (const [delay, pitch] of [[0, 880], [0.25, 660], [0.5, 880]]) {
    const tone = new OscillatorNode(audio, { frequency: pitch });
    tone.connect(new GainNode(audio, { gain: 0.15 })).connect(audio.destination);
    tone.start(audio.currentTime + delay);
    tone.stop(audio.currentTime + delay + 0.18);
  }
}

function review() {
  const alarms = [...document.querySelectorAll("[data-alarm]")].map((element) => element.dataset.alarm);
  const fresh = alarms.filter((alarm) => !known.includes(alarm));
  const changed = fresh.length || alarms.length !== known.length;
  known = alarms;
  if (changed) {
    document.title = alarms.length ? `(${alarms.length}) ${alarms[0]} · ${calmTitle}` : calmTitle;
    const spoken = document.getElementById("alarms-spoken");
    if (spoken) spoken.textContent = fresh.join(". ");
  }
  // A stopped book goes on sounding until it is released. The other alarms sound once.
  const isOverdue = document.querySelector(".alarm") && Date.now() - soundedAt > REPEAT_AFTER;
  if (fresh.length || isOverdue) sound();
}

if (soundSwitch) {
  soundSwitch.checked = localStorage.getItem(SOUND_KEY) === "on";
  soundSwitch.addEventListener("change", () => {
    localStorage.setItem(SOUND_KEY, soundSwitch.checked ? "on" : "off");
    sound();
  });
}
new MutationObserver(review).observe(document.body, { childList: true, subtree: true });
review();
