local holder, after_epoch, after_seq = ARGV[1], ARGV[2], ARGV[3]
local version, channel, game, epoch, first = ARGV[4], ARGV[5], ARGV[6], ARGV[7], tonumber(ARGV[8])
local latest = ARGV[#ARGV] -- the updates start at ARGV[9]

if redis.call('GET', lease) ~= holder then
  return 'not holder'
end
local now_epoch, now_seq = head()
if now_epoch ~= '' and redis.call('HGET', state, 'update') == latest then
  return 'ok' -- a repeat, after a lost reply
end
if now_epoch ~= after_epoch or now_seq ~= after_seq then
  return 'conflict'
end

-- Redis refuses a script for want of memory only at its first write that can
-- use some, and not at all after a DEL. So this comes first.
redis.call('HSET', state, 'version', version)
if first == 1 then
  redis.call('DEL', log)
  redis.call('HSET', state, 'server', server())
end
for i = 9, #ARGV do
  redis.call('XADD', log, (first + i - 9) .. '-0', 'update', ARGV[i])
end
redis.call('HSET', state, 'epoch', epoch, 'seq', first + #ARGV - 9, 'update', latest)
redis.call('PUBLISH', channel, game)
return 'ok'
