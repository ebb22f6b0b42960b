const { inWords } = require('#src/common/messages');
const { Site } = require('#src/site/site');
const { readVideoSettings } = require('#src/video/settings');
const { Video } = require('#src/video/video');
const { afterTest, tempFolder } = require('./lifecycle');

const NOON = Date.parse('2026-01-31T12:00:00Z');

/** The pictures and clips of a simulated G-Core, without Node-RED. `save` asks for so many seconds from noon. */
function openVideo(settings, secrets = {}) {
  const config = { transport: 'simulator', product: 'gcore', rtspTimeZone: 'UTC', ...settings };
  const site = new Site(config);
  const video = new Video(site, readVideoSettings(config, '.', secrets));
  const [warnings, folder] = [[], tempFolder()];
  site.traffic.on('warning', (warning) => warnings.push(inWords(warning)));
  afterTest(() => video.close().then(() => site.close()));
  const save = (seconds, { camera = 1, signal, onProgress = () => {} } = {}) =>
    video.clip({ camera, start: new Date(NOON), end: new Date(NOON + seconds * 1000), folder, onProgress }, {}, signal);
  return { video, site, warnings, folder, save };
}

module.exports = { NOON, openVideo };
