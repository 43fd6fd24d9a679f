local holder, ttl, checked = ARGV[1], ARGV[2], ARGV[3]

if (redis.call('GET', lease) or holder) ~= holder then
  return false
end
redis.call('SET', lease, holder, 'PX', ttl)

local epoch, seq = head()
if epoch == '' then
  return {epoch, seq, '', ''}
end
if checked ~= '' then
  redis.call('HSET', state, 'checked', checked)
end
return describe(epoch, seq)
